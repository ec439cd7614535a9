namespace TrackGeometry.Tracks.Deriving;

/// <summary>
/// A stretch of constant value. Between two of them the value changes linearly, so a row of plateaus is both a plan
/// (curvature: straights and curves, joined by clothoids) and a profile (grades, joined by parabolas).
/// </summary>
/// <param name="From">Where it starts.</param>
/// <param name="To">Where it ends; the same as <paramref name="From"/> where two ramps meet.</param>
/// <param name="Value">Its level.</param>
/// <param name="IsZero">Whether it is held at zero, as a straight is.</param>
internal readonly record struct Plateau(double From, double To, double Value, bool IsZero = false)
{
    public double Length => To - From;

    public Plateau AtZero => this with { Value = 0, IsZero = true };
}
