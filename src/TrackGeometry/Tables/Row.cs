namespace TrackGeometry.Tables;

/// <summary>The cells of one row, trimmed and unquoted. It is filled again for each row, so that reading allocates nothing.</summary>
internal sealed class Row
{
    private char[] text = new char[256];
    private int[] ends = new int[32];
    private int length;

    public int Count { get; private set; }

    /// <summary>The line of the file or the row of the sheet, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>Empty beyond the last cell.</summary>
    public ReadOnlySpan<char> this[int index] => index < Count ? text.AsSpan(ends[index], ends[index + 1] - ends[index]) : [];

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width
    {
        get
        {
            var width = Count;
            while (width > 0 && ends[width] == ends[width - 1])
            {
                width--;
            }

            return width;
        }
    }

    public void Start(long line) => (Line, Count, length) = (line, 0, 0);

    public void Add(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (length + cell.Length > text.Length)
        {
            Array.Resize(ref text, 2 * (length + cell.Length));
        }

        if (Count + 2 > ends.Length)
        {
            Array.Resize(ref ends, 2 * ends.Length);
        }

        cell.CopyTo(text.AsSpan(length));
        ends[++Count] = length += cell.Length;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Width).Select(i => this[i].ToString())];
}

/// <summary>The rows of a text file or a sheet, one after another.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>True once the last row has been read, if it had no line end and so may have been cut short.</summary>
    bool EndedInMidLine { get; }

    /// <summary>Fills <paramref name="row"/> with the next row; false at the end.</summary>
    bool Next(Row row);
}
