namespace TrackGeometry.Acquisition.Recording;

/// <summary>What a recording keeps, and for how long.</summary>
internal sealed record RecordingOptions
{
    /// <summary>Keeps every frame beside the stripe points.</summary>
    public bool Raw { get; init; }

    /// <summary>The seconds between sample frames; 0 keeps none.</summary>
    public double FrameInterval { get; init; } = 2;

    /// <summary>Below the 4 GB that a FAT file system allows.</summary>
    public long PartBytes { get; init; } = 2_000_000_000;

    /// <summary>The seconds after which it ends by itself.</summary>
    public double Duration { get; init; } = double.PositiveInfinity;

    /// <summary>The stripe points that may wait for a slow disk.</summary>
    public long StripeBufferBytes { get; init; } = 128 << 20;

    public IDisk Disk { get; init; } = Recording.Disk.System;
}
