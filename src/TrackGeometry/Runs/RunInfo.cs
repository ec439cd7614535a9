namespace TrackGeometry.Runs;

/// <summary>The way the rig's x axis points along the chainage.</summary>
internal enum Facing
{
    Increasing,
    Decreasing,
}

/// <summary>What <c>run.json</c> says.</summary>
internal sealed record RunInfo
{
    /// <summary>A guess of the posted chainage at the run's first sample, up to 100 m wrong.</summary>
    public double StartChainage { get; init; }

    public Facing Facing { get; init; }

    /// <summary>In radians, north positive; null leaves the Earth's rotation out.</summary>
    public double? Latitude { get; init; }

    public string? Line { get; init; }

    public string? Vehicle { get; init; }

    public DateTimeOffset? Date { get; init; }

    public string? Note { get; init; }
}
