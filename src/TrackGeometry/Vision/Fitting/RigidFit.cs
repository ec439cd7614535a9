using TrackGeometry.Mathematics;
using TrackGeometry.Tracks.Sections;

namespace TrackGeometry.Vision.Fitting;

/// <summary>A point against a template: how far along it and how far out of the metal, the direction out, and that direction's moment about the template's middle.</summary>
internal readonly record struct Match(double Along, double Out, SectionPoint Normal, double Lever);

/// <summary>Moves a template onto points by Gauss–Newton steps, with Tukey's weights, so that points beyond a gate count for nothing.</summary>
internal sealed class RigidFit(Template template)
{
    private Match[] matches = new Match[1024];
    private int count;
    private Mat3 information;

    /// <summary>The points that are near the template, at the pose last given to <see cref="MatchAt"/>.</summary>
    public ReadOnlySpan<Match> Matches => matches.AsSpan(0, count);

    /// <summary>The sum of the weights in the last step.</summary>
    public double Weight { get; private set; }

    /// <summary>The weighted root mean square of the distances before the last step.</summary>
    public double Scatter { get; private set; }

    /// <summary>About the most that the last <see cref="Improve"/> moved any place of the template.</summary>
    public double Movement { get; private set; }

    public void MatchAt(SectionPose pose, ReadOnlySpan<SectionPoint> view)
    {
        if (matches.Length < view.Length)
        {
            matches = new Match[2 * view.Length];
        }

        var (found, middle, target) = (0, template.Middle, matches);
        var nodes = template.Nodes;
        foreach (var seen in view)
        {
            var point = pose.ToSection(seen);
            if (template.Nearest(point) is >= 0 and var index)
            {
                var (offset, normal) = (point - nodes[index].Place, nodes[index].Normal);
                target[found++] = new(index * Template.Step + offset.Cross(normal), offset.Dot(normal), normal, (point - middle).Cross(normal));
            }
        }

        count = found;
    }

    /// <summary>Takes one step for each gate, on the matches that were made at <paramref name="pose"/>.</summary>
    public SectionPose Improve(SectionPose pose, params ReadOnlySpan<double> gates)
    {
        var move = Vec3.Zero;
        foreach (var gate in gates)
        {
            move += Step(move, gate);
        }

        Movement = Math.Abs(move.X) + Math.Abs(move.Y) + 0.04 * Math.Abs(move.Z);
        var axis = new SectionPoint(1, move.Z).Normalized();
        return pose.Then(new(template.Middle + new SectionPoint(move.X, move.Y) - template.Middle.Turned(axis), axis));
    }

    /// <summary>How uncertain the fit leaves a place of the section in a direction, as a multiple of one point's deviation.</summary>
    public double Dilution(SectionPoint place, SectionPoint direction)
    {
        var gradient = new Vec3(direction.Y, direction.Z, (place - template.Middle).Cross(direction));
        return Math.Sqrt(gradient.Dot(Solve(gradient)));
    }

    private Vec3 Step(Vec3 move, double gate)
    {
        double yy = 0, yz = 0, yt = 0, zz = 0, zt = 0, tt = 0, y = 0, z = 0, t = 0, squares = 0, perGate = 1 / (gate * gate);
        foreach (ref readonly var match in Matches)
        {
            double ny = match.Normal.Y, nz = match.Normal.Z, lever = match.Lever;
            var miss = match.Out - ny * move.X - nz * move.Y - lever * move.Z;
            var root = double.MaxNative(1 - miss * miss * perGate, 0);
            double weight = root * root, wy = weight * ny, wz = weight * nz, wt = weight * lever;
            (yy, yz, yt) = (yy + wy * ny, yz + wy * nz, yt + wy * lever);
            (zz, zt, tt) = (zz + wz * nz, zt + wz * lever, tt + wt * lever);
            (y, z, t, squares) = (y + wy * miss, z + wz * miss, t + wt * miss, squares + weight * miss * miss);
        }

        // A little damping holds the template still in directions that the points leave open, such as along a straight web.
        const double Damping = 1e-3;
        information = new(new(yy + Damping, yz, yt), new(yz, zz + Damping, zt), new(yt, zt, tt + Damping * 1e-3));
        Weight = yy + zz;
        Scatter = Math.Sqrt(squares / (Weight + Damping));
        return Solve(new(y, z, t));
    }

    /// <summary>Cramer's rule.</summary>
    private Vec3 Solve(Vec3 right)
    {
        var (a, b, c) = (information.Row0, information.Row1, information.Row2);
        return new Vec3(right.Dot(b.Cross(c)), right.Dot(c.Cross(a)), right.Dot(a.Cross(b))) / information.Determinant;
    }
}
