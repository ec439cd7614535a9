namespace TrackGeometry.Files;

/// <summary>Finds the name that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>The known name that differs from <paramref name="typed"/> by case, a missing unit or a slip of the keys; null if none does.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        var lower = typed.Trim().ToLowerInvariant();
        return known
            .Select(name => (Name: name, Edits: name.StartsWith(lower + "_", StringComparison.Ordinal) ? 1 : Edits(lower, name.ToLowerInvariant())))
            .Where(candidate => candidate.Edits <= (candidate.Name.Length > 5 ? 2 : 1))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    private static int Edits(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] == b[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
