namespace TrackGeometry.Vision.Fitting;

/// <summary>
/// How far the real surface lies out of the nominal head, along that head: a quadratic B-spline with a penalty on bending, fitted
/// with Tukey's weights through a narrowing gate. It is stiff where the head is as new, and follows a worn one.
/// </summary>
internal sealed class SurfaceFit
{
    private const double Knot = 0.002;
    private const double WidestGate = 0.004;
    private const double Narrowing = 0.36;

    /// <summary>The spline's values, and its normal equations: the right side, the diagonal and the two bands beside it.</summary>
    private readonly double[] values, right, diagonal, first, second;

    private readonly bool[] seen;

    public SurfaceFit(Template head)
    {
        var size = (int)(head.Length / Knot) + 4;
        (values, right, diagonal, first, second) = (new double[size], new double[size], new double[size], new double[size], new double[size]);
        seen = new bool[2 * size];
    }

    /// <summary>The standard deviation of the points about the surface.</summary>
    public double Scatter { get; private set; }

    /// <summary>The share of the points near the head that lie on the surface.</summary>
    public double Agreement { get; private set; }

    /// <summary>The mean distance of the surface from the nominal head, where it was seen.</summary>
    public double Misfit { get; private set; }

    /// <summary>For each millimetre along the head, whether a point lies on the surface there.</summary>
    public ReadOnlySpan<bool> Seen => seen;

    public double At(double along)
    {
        var knot = Locate(along, out var a, out var b, out var c);
        return a * values[knot] + b * values[knot + 1] + c * values[knot + 2];
    }

    /// <param name="matches">Points against the nominal head.</param>
    /// <param name="roughness">Their scatter about it.</param>
    /// <param name="noise">The least scatter that the camera is likely to give.</param>
    public void Fit(ReadOnlySpan<Match> matches, double roughness, double noise)
    {
        Array.Clear(values);
        var gate = WidestGate;
        for (var isLast = false; ;)
        {
            // The ratio of the points' variance to that of the surface's second differences, which grow with the wear.
            var stiffness = Math.Pow(gate / 6 / (0.07 * roughness + 0.05 * noise), 2);
            Gather(matches, gate);
            Solve(Math.Min(stiffness, 300));
            if (isLast)
            {
                break;
            }

            var least = Math.Max(6 * noise, Math.Min(2.5 * Scatter, 20 * noise));
            isLast = gate * Narrowing <= least;
            gate = Math.Max(gate * Narrowing, least);
        }

        Judge(matches, gate);
    }

    private static int Locate(double along, out double a, out double b, out double c)
    {
        var place = double.MaxNative(along, 0) * (1 / Knot);
        var knot = double.ConvertToIntegerNative<int>(place);
        var t = place - knot;
        (a, c) = (0.5 * (1 - t) * (1 - t), 0.5 * t * t);
        b = 1 - a - c;
        return knot;
    }

    private void Gather(ReadOnlySpan<Match> matches, double gate)
    {
        Array.Clear(right);
        Array.Clear(diagonal);
        Array.Clear(first);
        Array.Clear(second);
        double weights = 1e-9, squares = 0, perGate = 1 / (gate * gate);
        foreach (ref readonly var match in matches)
        {
            var k = Locate(match.Along, out var a, out var b, out var c);
            var miss = match.Out - (a * values[k] + b * values[k + 1] + c * values[k + 2]);
            var root = double.MaxNative(1 - miss * miss * perGate, 0);
            double weight = root * root, wa = weight * a, wb = weight * b, wc = weight * c;
            right[k] += wa * match.Out;
            right[k + 1] += wb * match.Out;
            right[k + 2] += wc * match.Out;
            diagonal[k] += wa * a;
            diagonal[k + 1] += wb * b;
            diagonal[k + 2] += wc * c;
            first[k] += wa * b;
            first[k + 1] += wb * c;
            second[k] += wa * c;
            (weights, squares) = (weights + weight, squares + weight * miss * miss);
        }

        Scatter = Math.Sqrt(squares / weights);
    }

    /// <summary>Adds the penalties and solves the five-band system by LDLᵀ. The small penalty on slope keeps the spline from swinging out in a gap.</summary>
    private void Solve(double bending)
    {
        var (size, sloping) = (values.Length, 0.02 * bending);
        for (var k = 0; k + 2 < size; k++)
        {
            diagonal[k] += bending + sloping + 1e-9;
            diagonal[k + 1] += 4 * bending + sloping;
            diagonal[k + 2] += bending + 1e-9;
            first[k] -= 2 * bending + sloping;
            first[k + 1] -= 2 * bending;
            second[k] += bending;
        }

        for (var k = 0; k < size; k++)
        {
            var inverse = 1 / diagonal[k];
            double near = first[k] * inverse, far = second[k] * inverse;
            if (k + 1 < size)
            {
                diagonal[k + 1] -= near * first[k];
                first[k + 1] -= near * second[k];
                right[k + 1] -= near * right[k];
            }

            if (k + 2 < size)
            {
                diagonal[k + 2] -= far * second[k];
                right[k + 2] -= far * right[k];
            }

            (first[k], second[k], right[k]) = (near, far, right[k] * inverse);
        }

        double next = 0, afterNext = 0;
        for (var k = size - 1; k >= 0; k--)
        {
            values[k] = right[k] - first[k] * next - second[k] * afterNext;
            (next, afterNext) = (values[k], next);
        }
    }

    private void Judge(ReadOnlySpan<Match> matches, double gate)
    {
        Array.Clear(seen);
        double count = 1e-9, squares = 0, misfits = 0;
        foreach (ref readonly var match in matches)
        {
            var surface = At(match.Along);
            if (Math.Abs(match.Out - surface) < 0.8 * gate)
            {
                seen[Math.Max(double.ConvertToIntegerNative<int>(match.Along * 1000), 0)] = true;
                (count, squares, misfits) = (count + 1, squares + (match.Out - surface) * (match.Out - surface), misfits + Math.Abs(surface));
            }
        }

        (Scatter, Agreement, Misfit) = (Math.Sqrt(squares / count), count / Math.Max(matches.Length, 1), misfits / count);
    }
}
