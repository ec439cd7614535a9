namespace TrackGeometry.Api;

/// <summary>What a run is processed with.</summary>
public sealed class ProcessSettings
{
    /// <summary>Replaces the rig that came with the run.</summary>
    public RigDescription? Rig { get; init; }

    /// <summary>Replaces the design that came with the run.</summary>
    public TrackDescription? Track { get; init; }

    /// <summary>Uses the paper's chain of filters in place of the smoother.</summary>
    public bool UsePaperChain { get; init; }

    /// <summary>The most cores to use. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
