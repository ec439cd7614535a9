using TrackGeometry.Runs;

namespace TrackGeometry.Estimation.Inertial;

/// <summary>One pair of gauge points, and how the rig has moved since the start of its step.</summary>
internal readonly record struct StepFrame(RailSample Rails, Increment SinceNode);

/// <summary>From one node of the estimate to the next. The first frame is at the node itself.</summary>
internal sealed record Step(StepFrame[] Frames, Increment Motion, ImuDoubt Doubt)
{
    public double Time => Frames[0].Rails.Time;
}
