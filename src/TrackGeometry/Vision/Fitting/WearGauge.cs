using TrackGeometry.Runs;
using TrackGeometry.Tracks.Sections;

namespace TrackGeometry.Vision.Fitting;

/// <summary>Measures wear: puts the nominal section where the web and the foot say that the rail is, and compares the heads.</summary>
internal sealed class WearGauge(NominalRail rail, double noise)
{
    /// <summary>An amount whose standard deviation would be larger is left empty.</summary>
    private const double LargestDeviation = 0.00008;

    /// <summary>A head that is this close to the nominal shape, over its whole depth, has not worn.</summary>
    private const double AsNew = 0.00004;

    private const int FewestPoints = 20;

    private static readonly SectionPoint Up = new(0, 1), Inward = new(1, 0), Diagonal = SectionPoint.At(Math.PI / 4);

    private readonly RigidFit? body = rail.Body is { } template ? new(template) : null;
    private readonly SectionPoint[] outline = new SectionPoint[rail.Head.Nodes.Length];
    private SectionPoint[] below = new SectionPoint[1024];
    private SectionPose? bodyFromHead;

    /// <summary>The three amounts between a nominal rail and a worn outline in the same axes. An amount is NaN where the outline does not reach.</summary>
    public static RailWear Between(NominalRail rail, ReadOnlySpan<SectionPoint> worn)
    {
        var level = rail.Section.GaugePoint with { Z = worn[Outline.IndexOfTop(worn)].Z - RailSection.GaugeDepth };
        var face = worn[Outline.IndexOfTop(worn)..];
        return new(
            -Outline.Crossing(worn, rail.Section.Crown, Up),
            Outline.Crossing(rail.GaugeFace, level, Inward) - Outline.Crossing(face, level, Inward),
            -Outline.Crossing(face, rail.Corner, Diagonal));
    }

    public void Forget() => bodyFromHead = null;

    public void Measure(MeasuredHead head, ReadOnlySpan<SectionPoint> view)
    {
        (head.Unworn, head.Wear) = (null, null);
        var (vertical, side, corner) = (false, false, false);
        if (FindBody(head.Pose, view) is { } pose)
        {
            // Neighbouring points share pixels, so they average out more slowly than independent ones.
            var deviation = 1.3 * Math.Max(body!.Scatter, 0.5 * noise);
            bool IsKnown(SectionPoint place, SectionPoint direction) => deviation * body.Dilution(place, direction) < LargestDeviation;
            (vertical, side, corner) = (IsKnown(rail.Section.Crown, Up), IsKnown(rail.Section.GaugePoint, Inward), IsKnown(rail.Corner, Diagonal));
            head.Unworn = vertical || side ? pose : null;
        }

        if (!vertical && head.Misfit < AsNew && head.Pose.ToSection(head.Outline[^1]).Z < rail.FaceEnd.Z + 0.0015)
        {
            (head.Unworn, vertical, side, corner) = (head.Pose, true, true, true);
        }

        if (head.Unworn is { } unworn)
        {
            var seen = head.Outline;
            for (var i = 0; i < seen.Length; i++)
            {
                outline[i] = unworn.ToSection(seen[i]);
            }

            var wear = Between(rail, outline.AsSpan(0, seen.Length));
            head.Wear = new(vertical ? wear.Vertical : double.NaN, side ? wear.Side : double.NaN, corner ? wear.Corner : double.NaN);
        }
    }

    private SectionPose? FindBody(SectionPose head, ReadOnlySpan<SectionPoint> view)
    {
        if (below.Length < view.Length)
        {
            below = new SectionPoint[2 * view.Length];
        }

        var count = 0;
        foreach (var point in view)
        {
            below[count] = point;
            count += head.ToSection(point).Z < rail.FaceEnd.Z - 0.006 ? 1 : 0;
        }

        if (body is null || count < FewestPoints)
        {
            return null;
        }

        var points = below.AsSpan(0, count);
        var found = bodyFromHead is { } last ? Settle(head.Then(last), points, 0.002) : null;
        found ??= Settle(head, points, 0.024);
        bodyFromHead = found is { } pose ? head.Toward(pose) : null;
        return found;
    }

    private SectionPose? Settle(SectionPose pose, ReadOnlySpan<SectionPoint> points, double gate)
    {
        var narrowest = 8 * noise;
        for (var round = 0; round < 8; round++)
        {
            body!.MatchAt(pose, points);
            pose = body.Improve(pose, Math.Max(gate, narrowest), Math.Max(gate / 2, narrowest));
            if (gate <= narrowest && body.Movement < 0.0005)
            {
                return body.Weight >= Math.Max(FewestPoints, 0.6 * body.Matches.Length) && body.Scatter < 2 * noise ? pose : null;
            }

            gate /= body.Movement < gate / 8 ? 16 : 3;
        }

        return null;
    }
}
