using TrackGeometry.Mathematics;
using TrackGeometry.Rigs;
using TrackGeometry.Tracks;

namespace TrackGeometry.Simulation;

/// <summary>The rigs that the scenarios use.</summary>
internal static class SimulatedRigs
{
    public static Rig Bogie { get; } = new() { Imu = new() { Position = new(-0.2, 0.06, 0.1) } };

    /// <summary>Under a car body, above its leading bogie's pivot.</summary>
    public static Rig Body { get; } = Bogie with { Mount = Mount.Body, Supports = (0, -12.6), Encoder = new(5760, 0.84) };

    public static Rig Trolley { get; } = Bogie with { Mount = Mount.Trolley, Supports = (0.4, -0.4), Encoder = new(5760, 0.2) };

    /// <summary>The body of a 1:10 model.</summary>
    public static Rig Model { get; } = Body with { Supports = (0, -1.26), Encoder = new(5760, 0.08), Imu = new() { Position = Bogie.Imu.Position / 10 } };

    /// <summary>Adds, where the rig has none, a camera that looks at each rail's gauge corner from inside, above and behind.</summary>
    public static Rig WithCameras(Rig rig, TrackStandard standard) =>
        rig with { Left = rig.Left ?? Aimed(1, standard), Right = rig.Right ?? Aimed(-1, standard) };

    private static Camera Aimed(int side, TrackStandard standard)
    {
        var scale = standard.Scale;
        var target = new Vec3(0, side * (standard.Gauge / 2 + 0.025 * scale), -(Ride.RigHeight + 0.012) * scale);
        var position = target + new Vec3(-0.34, -side * 0.18, 0.32) * scale;
        var ahead = (target - position).Normalized();
        var right = ahead.Cross(Vec3.UnitZ).Normalized();
        return new(648, 488, 1650 + 4 * side, 1652 + 3 * side, 322.5 + 2 * side, 246 - 3 * side)
        {
            Distortion = new(-0.18, 0.12, 0.0003, -0.0002, 0),
            Position = position,
            RigFromCamera = Mat3.FromColumns(right, ahead.Cross(right), ahead),
            LaserPlane = new(new Vec3(1, 0.002 * side, 0.001).Normalized(), -0.001 * scale),
        };
    }
}
