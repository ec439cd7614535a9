using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace TrackGeometry.Tables;

/// <summary>Writes the product's CSV files: UTF-8, commas, decimal points and an empty cell for a missing value.</summary>
internal sealed class CsvWriter : IDisposable
{
    private static readonly string[] Formats = [.. Enumerable.Range(0, 16).Select(decimals => $"F{decimals}")];

    private readonly TextWriter writer;
    private readonly char[] digits = new char[400];
    private bool inRow;

    /// <param name="path">Gzipped if it ends in .gz.</param>
    /// <param name="header">The columns' names.</param>
    public CsvWriter(string path, params IEnumerable<string> header)
    {
        Stream file = File.Create(path);
        var packed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new GZipStream(file, new ZLibCompressionOptions { CompressionLevel = 2 }) : file;
        writer = new StreamWriter(packed, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16);
        foreach (var name in header)
        {
            Text(name);
        }

        EndRow();
    }

    /// <summary>A number with this many decimals (at most 15); an empty cell for NaN.</summary>
    public CsvWriter Number(double value, int decimals) => Cell(Format(value, decimals));

    /// <summary>As <see cref="Number"/>, without trailing zeros.</summary>
    public CsvWriter Rounded(double value, int mostDecimals) => Cell(mostDecimals == 0 ? Format(value, 0) : Format(value, mostDecimals).TrimEnd('0').TrimEnd('.'));

    /// <summary>The shortest text that reads back as the same number.</summary>
    public CsvWriter Exact<T>(T value)
        where T : System.Numerics.INumberBase<T> =>
        Cell(T.IsFinite(value) && value.TryFormat(digits, out var length, default, CultureInfo.InvariantCulture) ? digits.AsSpan(0, length) : []);

    /// <summary>Text, quoted if need be. An apostrophe goes before text that a spreadsheet would run as a formula.</summary>
    public CsvWriter Text(string? text)
    {
        text = text?.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text ?? "";
        return Cell(text.AsSpan().IndexOfAny(",;\"\t\r\n") < 0 ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
    }

    public void EndRow()
    {
        writer.Write('\n');
        inRow = false;
    }

    public void Dispose() => writer.Dispose();

    private ReadOnlySpan<char> Format(double value, int decimals)
    {
        if (!double.IsFinite(value) || !value.TryFormat(digits, out var length, Formats[decimals], CultureInfo.InvariantCulture))
        {
            return [];
        }

        var text = digits.AsSpan(0, length);
        return text[0] == '-' && !text.ContainsAnyInRange('1', '9') ? text[1..] : text;
    }

    private CsvWriter Cell(ReadOnlySpan<char> text)
    {
        if (inRow)
        {
            writer.Write(',');
        }

        writer.Write(text);
        inRow = true;
        return this;
    }
}
