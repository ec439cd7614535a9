using TrackGeometry.Files;

namespace TrackGeometry.Tables;

/// <summary>The name over one column of a file, which may end in a unit.</summary>
internal sealed class Heading
{
    private const int LongestName = 200;

    private readonly string[] words;

    public Heading(string text)
    {
        Text = text;

        // Loggers put the device before a colon: "inertial-6253:scaledAccelX".
        words = text.Length > LongestName ? [] : Words.Of(text[(text.TrimEnd(':').LastIndexOf(':') + 1)..]);
        Key = string.Concat(words);
    }

    public string Text { get; }

    public string Key { get; }

    /// <summary>Whether this names <paramref name="column"/>: how well (0 is best), and in what unit if it states one.</summary>
    public (int Rank, Unit? Unit)? Match(Column column)
    {
        foreach (var (stem, rest) in Splits())
        {
            if (column.Rank(stem) is not { } rank)
            {
                continue;
            }

            var unit = Unit.Find(column.Unit.Quantity, rest);
            if (unit is not null || rest.Length == 0 || (column.Unit == Unit.None && rest is "count" or "counts" or "ticks" or "pulses" or "px" or "no"))
            {
                return (rank, unit);
            }
        }

        return null;
    }

    /// <summary>Whether this starts with one of the column's names, whatever follows.</summary>
    public bool StartsLike(Column column) => Splits().Any(split => column.Rank(split.Stem) is not null);

    /// <summary>The unit that this ends in, whatever comes before.</summary>
    public Unit? UnitOf(Quantity quantity) => Splits().Reverse().Select(split => Unit.Find(quantity, split.Tail)).FirstOrDefault(unit => unit is not null);

    /// <summary>The unit of length that is this heading's whole name, as in "km" or "Meters (m)".</summary>
    public Unit? AsLengthUnit() => words.Length is 1 or 2 && Unit.Find(Quantity.Length, words[0]) is { } unit && Unit.Find(Quantity.Length, words[^1]) == unit ? unit : null;

    private IEnumerable<(string Stem, string Tail)> Splits() =>
        Enumerable.Range(0, words.Length).Select(cut => (string.Concat(words[..^cut]), string.Concat(words[^cut..])));
}
