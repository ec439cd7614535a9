namespace TrackGeometry.Tracks.Design;

/// <summary>Refuses a design that no track can have, and warns of whatever in it would be measured as a fault of the track.</summary>
internal sealed class DesignCheck(TrackDesign design, string? file)
{
    public const int MostElements = 100_000;
    public const double LongestLine = 5_000_000;

    /// <summary>Shorter elements are exporters' rounding, and are left out.</summary>
    public const double ShortestElement = 1e-5;

    /// <summary>A kink of this angle shows as about 0.3 mm in the 3–25 m band.</summary>
    private const double NotableKink = 2e-4;

    private readonly Findings findings = new();
    private readonly TrackStandard standard = design.Standard;

    public IReadOnlyList<string> Warnings => findings.ToList();

    /// <summary>The checks that must pass before the line can be computed.</summary>
    public void Elements()
    {
        if (standard.Fault() is { } fault)
        {
            throw new InputException(file, null, fault);
        }

        Require(design.Horizontal.Count > 0, "horizontal", "has no elements. Give at least one straight or curve.");
        Require(Math.Max(design.Horizontal.Count, Math.Max(design.Vertical.Count, design.Cant.Count)) <= MostElements, null, $"has more than {MostElements} elements. Split the line.");
        Require(Math.Abs(design.StartChainage) <= 1e8, "start chainage", $"{design.StartChainage} m is impossible. Give it in metres.");
        Horizontal();
        Vertical();
        Cant();
        foreach (var (i, equation) in design.Stationing.Equations.Index())
        {
            Require(Math.Abs(equation.At) + Math.Abs(equation.Ahead) <= 1e9, $"station equation {i + 1}", "its chainage is impossible. Give it in metres.");
            Require(i == 0 || equation.At > design.Stationing.Equations[i - 1].At, $"station equation {i + 1}", "does not lie after the one before it. Give their places in rising continuous chainage.");
        }
    }

    public void Line(DesignLine line)
    {
        foreach (var joint in line.Plan.Joints)
        {
            var gap = joint.Gap.Magnitude;
            Require(gap <= standard.Scale, Place(joint.Chainage), $"the next element starts {gap:0.000} m from where this one ends, so an element is missing or wrong. Mend the design.");
            Require(Math.Abs(joint.Kink) < Math.PI / 2, Place(joint.Chainage), $"the line turns by {double.RadiansToDegrees(joint.Kink):0.#}° at a joint, so an element runs backward. Mend the design.");
            if (gap >= 0.0005 * standard.Scale)
            {
                findings.Add("gaps in plan", gap, $"At {Place(joint.Chainage)} the elements gape by {gap * 1000:0.00} mm. The gap is closed gradually over {2 * PlanLine.ClosingLength * standard.Scale:0.###} m.");
            }

            Kink("kinks in plan", "the direction", joint.Chainage, joint.Kink, "alignment");
        }

        Profile(line);
        foreach (var (a, b) in design.Cant.Zip(design.Cant.Skip(1)))
        {
            var change = Math.Max(Math.Abs(b.CrossLevel - a.CrossLevel), Math.Abs(b.Lift - a.Lift));
            if (change > 0.0005 * standard.Scale && change > 0.02 * (b.Chainage - a.Chainage))
            {
                findings.Add("steps in cant", change, $"At {Place(a.Chainage)} the cant changes by {change * 1000:0.#} mm within {b.Chainage - a.Chainage:0.###} m. No track does, so level will show a false defect there. Give the ramp.");
            }
        }
    }

    private void Horizontal()
    {
        var (chainage, turning) = (design.StartChainage, 0.0);
        foreach (var (i, element) in design.Horizontal.Index())
        {
            var place = $"horizontal element {i + 1}, at {Place(chainage)}";
            var sharpest = Math.Max(Math.Abs(element.StartCurvature), Math.Abs(element.EndCurvature));
            Require(element.Length >= ShortestElement, place, $"its length of {element.Length} m is impossible. Give a length above zero.");
            Require(sharpest * standard.Gauge <= 0.5, place, $"a radius of {1 / sharpest:0.###} m is impossible on a gauge of {standard.Gauge * 1000:0.#} mm. Give it in metres.");
            Require(element.Shape is not (Transition.Cubic or Transition.Biquadratic) || sharpest * element.Length <= 2, place, "is too long for a parabola of its radius. Check both.");
            Require(element.GravityHeight is >= 0 and <= 10, place, $"a centre of gravity {element.GravityHeight} m high is impossible. Give it in metres.");
            Require(element.Start is not { } start || Math.Abs(start.Easting) + Math.Abs(start.Northing) + Math.Abs(start.Heading) < 1e9, place, "its start point is impossible. Give it in metres.");
            (chainage, turning) = (chainage + element.Length, turning + sharpest * element.Length);
            Require(chainage - design.StartChainage <= LongestLine, place, $"the line is longer than {LongestLine / 1000} km. Give lengths in metres, or split the line.");
            Require(turning <= 20_000, place, "the line turns through thousands of circles. Give radii and lengths in metres.");
        }
    }

    private void Vertical()
    {
        foreach (var (i, point) in design.Vertical.Index())
        {
            var place = $"vertical point {i + 1}, at {Place(point.Chainage)}";
            Require(Math.Abs(point.Elevation) <= 20_000 && Math.Abs(point.Chainage) <= 1e9, place, $"an elevation of {point.Elevation} m here is impossible. Give chainage and elevation in metres.");
            Require(i == 0 || point.Chainage > design.Vertical[i - 1].Chainage, place, "does not lie after the point before it. Give the points in rising chainage.");
            Require(point is { LengthIn: >= 0, LengthOut: >= 0, Radius: >= 0 } && point.LengthIn > 0 == point.LengthOut > 0, place, "its curve needs a length above zero on both sides.");
            Require((i > 0 && i < design.Vertical.Count - 1) || point.LengthIn + point.Radius == 0, place, "the first and last points have only one grade, so they cannot have a curve. Remove it, or add a point beyond.");
        }
    }

    private void Cant()
    {
        foreach (var (i, point) in design.Cant.Index())
        {
            var place = $"cant at {Place(point.Chainage)}";
            Require(Math.Abs(point.CrossLevel) <= standard.CantBase / 4, place, $"{Math.Abs(point.CrossLevel) * 1000:0.#} mm is impossible on a cant base of {standard.CantBase * 1000:0.#} mm. Check its unit.");
            Require(Math.Abs(point.Lift) <= standard.CantBase, place, $"lifts the track by {point.Lift:0.###} m. Check its unit.");
            Require(double.IsFinite(point.Chainage) && (i == 0 || point.Chainage >= design.Cant[i - 1].Chainage), place, "lies before the point before it. Give the points in rising chainage.");
        }

        if (design.Cant.Select(point => Math.Abs(point.CrossLevel)).DefaultIfEmpty().Max() is var most && most > 1e-5 * standard.Scale && most < 0.0003 * standard.Scale)
        {
            findings.Add($"The largest cant is only {most * 1000:0.###} mm. Check that it is not in metres.");
        }
    }

    private void Profile(DesignLine line)
    {
        if (design.Vertical.Count < 2)
        {
            return;
        }

        var (first, last) = (design.Vertical[0].Chainage, design.Vertical[^1].Chainage);
        Require(first < line.End && last > line.Start, "vertical", $"runs from {first:0.###} to {last:0.###} m, but the line from {line.Start:0.###} to {line.End:0.###} m. Give both in the same chainage.");
        if (Math.Max(first - line.Start, line.End - last) > standard.Scale)
        {
            findings.Add($"The vertical profile covers only {Place(Math.Max(first, line.Start))} to {Place(Math.Min(last, line.End))}. Its end grades are continued over the other {Math.Max(first - line.Start, 0) + Math.Max(line.End - last, 0):0.###} m.");
        }

        foreach (var (a, b) in line.Profile.Corners.Zip(line.Profile.Corners.Skip(1)))
        {
            var (place, overlap) = ($"vertical points at {Place(a.Point.Chainage)} and {Place(b.Point.Chainage)}", a.To - b.From);
            Require(Math.Abs(a.GradeOut) <= 1.001, place, $"the grade between them is {a.GradeOut * 100:0} %. Check their chainage and elevation.");
            Require(overlap <= standard.Scale, place, $"their curves need {overlap:0.###} m more than lies between them. Shorten a curve.");
            if (Math.Abs(a.GradeOut) > 0.15)
            {
                findings.Add("steep grades", a.GradeOut, $"The grade between the {place} is {a.GradeOut * 100:0} %, too steep for any but a rack or cable railway.");
            }

            if (overlap > 0.05 * standard.Scale)
            {
                findings.Add("overlaps of vertical curves", overlap, $"The curves of the {place} overlap by {overlap:0.###} m.");
            }

            if (a.To == a.From && a.To > line.Start && a.To < line.End)
            {
                Kink("changes of grade without a curve", "the grade", a.To, a.GradeOut - a.GradeIn, "level");
            }
        }
    }

    private void Kink(string kind, string what, double chainage, double angle, string channel)
    {
        if (Math.Abs(angle) >= NotableKink)
        {
            findings.Add(kind, angle, $"At {Place(chainage)} {what} changes by {Math.Abs(angle) * 1000:0.00} mrad without a curve. Where the track rounds this off, {channel} will show a false defect.");
        }
    }

    private string Place(double chainage) => $"chainage {design.Stationing.ToPosted(chainage):0.###} m";

    private void Require(bool holds, string? place, string cause)
    {
        if (!holds)
        {
            throw new InputException(file, place, cause);
        }
    }
}
