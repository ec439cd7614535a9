namespace TrackGeometry.Tracks;

/// <summary>What a track is in cross-section, which is needed even when its design is unknown.</summary>
internal sealed record TrackStandard
{
    public double Gauge { get; init; } = 1.435;

    /// <summary>The distance over which roll is stated as cross level.</summary>
    public double CantBase { get; init; } = 1.5;

    /// <summary>A built-in section's name, or the full path of a profile file.</summary>
    public string Rail { get; init; } = "60E1";

    /// <summary>40 for rails that lean in by 1:40; 0 for upright rails.</summary>
    public double RailInclination { get; init; } = 40;

    /// <summary>0.1 for a 1:10 model. Multiplies bands, steps and the rail section, but not gauge or cant base, which are as built.</summary>
    public double Scale { get; init; } = 1;
}
