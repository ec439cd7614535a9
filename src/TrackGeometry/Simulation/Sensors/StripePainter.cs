using TrackGeometry.Rigs;

namespace TrackGeometry.Simulation;

/// <summary>One camera's frames for real-time play. They are dark until rail sections can be drawn.</summary>
internal sealed class StripePainter(SimulatedRun run, Side side)
{
    private byte[]? pixels;

    public int Width => Camera.Width;

    public int Height => Camera.Height;

    private Camera Camera => (side == Side.Left ? run.Scenario.Rig.Left : run.Scenario.Rig.Right)!;

    public byte[] Paint(double time) => pixels ??= new byte[Width * Height];
}
