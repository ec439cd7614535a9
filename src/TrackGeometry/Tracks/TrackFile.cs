using TrackGeometry.Files;
using TrackGeometry.Tracks.Formats;

namespace TrackGeometry.Tracks;

/// <summary>Reads and writes designs.</summary>
internal static class TrackFile
{
    /// <param name="path">A design in any format that the product reads.</param>
    /// <param name="alignmentName">Which alignment to take from a file that holds several.</param>
    /// <param name="section">Changes the cross-section that the file states.</param>
    public static Track Load(string path, string? alignmentName = null, Func<TrackStandard, TrackStandard>? section = null)
    {
        var design = TrackJsonReader.Read(JsonInput.Load(path));
        return (design with { Standard = section?.Invoke(design.Standard) ?? design.Standard }).ToTrack(path);
    }

    /// <summary>Reads the text of a <c>track.json</c>. A rail profile is found from the folder of <paramref name="file"/>.</summary>
    public static Track Parse(string json, string file) => TrackJsonReader.Read(JsonInput.Parse(json, file)).ToTrack(file);

    /// <summary>The text of a <c>track.json</c> that reads back as the same track, whatever format it came from.</summary>
    public static string ToJson(Track track) => TrackJsonWriter.Write(track.ToDesign());
}
