namespace TrackGeometry.Tracks.Design;

/// <summary>Look-up in a rising list of chainages that may hold one twice.</summary>
internal static class Breaks
{
    /// <summary>The index of the last value at or before <paramref name="chainage"/>; 0 when there is none.</summary>
    public static int Last(ReadOnlySpan<double> chainages, double chainage)
    {
        var low = 0;
        for (var count = chainages.Length; count > 1; count -= count / 2)
        {
            low = chainages[low + count / 2] <= chainage ? low + count / 2 : low;
        }

        return low;
    }
}
