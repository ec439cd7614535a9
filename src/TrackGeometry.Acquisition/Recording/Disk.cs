using TrackGeometry.Runs.Mcap;

namespace TrackGeometry.Acquisition.Recording;

/// <summary>Where recordings go, passed in so that tests can make it slow or full.</summary>
internal interface IDisk
{
    /// <summary>Makes a new file, and fails if one exists.</summary>
    Stream CreateNew(string path);

    /// <summary>Null where the file system does not say.</summary>
    long? FreeBytes(string folder);
}

/// <summary>The computer's own file system.</summary>
internal sealed class Disk : IDisk
{
    public static Disk System { get; } = new();

    public Stream CreateNew(string path) => RecordingWriter.CreateNew(path);

    public long? FreeBytes(string folder)
    {
        try
        {
            return new DriveInfo(folder) is { TotalSize: > 0 } drive ? drive.AvailableFreeSpace : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
