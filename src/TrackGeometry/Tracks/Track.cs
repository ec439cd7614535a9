namespace TrackGeometry.Tracks;

/// <summary>A track as designed.</summary>
internal sealed record Track(TrackStandard Standard, ICentreLine Line)
{
    public Stationing Stationing { get; init; } = Stationing.Continuous;

    public string? Name { get; init; }

    /// <summary>What eastings and northings refer to, such as "EPSG:2056", when the design says.</summary>
    public string? CoordinateSystem { get; init; }

    /// <summary>Gaps and contradictions found in the design, each with its place and size.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
