using TrackGeometry.Tracks.Sections;

namespace TrackGeometry.Vision.Fitting;

/// <summary>Where a section's origin and its unit Y axis lie in the view.</summary>
internal readonly record struct SectionPose(SectionPoint Origin, SectionPoint Axis)
{
    public double Angle => Math.Atan2(Axis.Z, Axis.Y);

    public SectionPoint ToSection(SectionPoint view) => (view - Origin).TurnedBack(Axis);

    public SectionPoint ToView(SectionPoint point) => Origin + point.Turned(Axis);

    /// <summary>Followed by a pose that is given in this one's axes.</summary>
    public SectionPose Then(SectionPose next) => new(ToView(next.Origin), next.Axis.Turned(Axis).Normalized());

    /// <summary>The inverse of <see cref="Then"/>: another pose in this one's axes.</summary>
    public SectionPose Toward(SectionPose other) => new(ToSection(other.Origin), other.Axis.TurnedBack(Axis));
}
