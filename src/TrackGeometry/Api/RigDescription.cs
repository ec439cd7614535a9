using TrackGeometry.Rigs;

namespace TrackGeometry.Api;

/// <summary>A calibrated measuring rig.</summary>
public sealed class RigDescription
{
    private RigDescription(string file) => (File, Rig) = (Path.GetFullPath(file), RigFile.Load(file));

    internal string File { get; }

    internal Rig Rig { get; }

    /// <summary>Reads a <c>rig.json</c>.</summary>
    /// <exception cref="InputException">It is unreadable or impossible.</exception>
    public static RigDescription Load(string path) => new(path);
}
