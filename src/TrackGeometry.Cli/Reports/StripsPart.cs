using TrackGeometry.Assessment;
using TrackGeometry.Cli.Pages;
using TrackGeometry.Geometry;

namespace TrackGeometry.Cli.Reports;

/// <summary>The strip charts' place in the page, and the data that <c>strip-charts.js</c> draws there. Chainage is continuous and in metres.</summary>
internal static class StripsPart
{
    // As text this is 20 MB, which leaves 10 for plotly.js and the lists.
    private const int MostBytes = 15_000_000;

    private const int MostLimitSteps = 2000;

    public static Html Of(ReportInput input, Page page, int mostBytes = MostBytes)
    {
        var (table, units, strips) = (input.Table, input.Shown, Strips.Of(input));
        if (strips.Count == 0)
        {
            return Html.Empty;
        }

        var (group, chainage, series) = PackWithin(input, strips, mostBytes);
        var defects = input.Assessment is { } result ? DefectsPart.Shown(result, result.Defects) : [];
        page.Data("strip-data", new
        {
            units.Distance,
            units.PerMetre,
            units.PlaceDecimals,
            input.Scale,
            Chainage = chainage,
            Posts = Enumerable.Range(0, table.Count).Where(row => row == 0 || Math.Abs(Shift(table, row) - Shift(table, row - 1)) > 1e-3)
                .Select(row => new { From = table.Chainage[row], Shift = Math.Round(Shift(table, row), 4) }),
            Strips = strips.Select(strip => Data(strip, input, series, defects)),
            Matches = (input.Summary?.CurveMatches ?? []).Select(match => new { From = input.Continuous(match.FromM), To = input.Continuous(match.ToM), match.Accepted }),
            Features = (input.Assessment?.Options.Features ?? []).Select(feature => new { From = input.Continuous(feature.FromM), To = input.Continuous(feature.ToM), feature.Name }),
        });
        var choices = strips.Select((strip, i) => Html.Of($"<label><input type=\"checkbox\" value=\"{i}\"{(strip.Shown ? " checked" : "")}> {strip.Title}</label>"));
        var thinned = group == 1 ? "" : $" This run is too long for the page to hold every row, so it holds the highest and the lowest value of each {units.Extent(group * input.Step)}.";
        return Html.Of($"""
            <div class="controls">
            <span class="buttons"><button data-move="-0.5" aria-label="Back">◀</button><button data-zoom="0.4" aria-label="Zoom in">+</button><button data-zoom="2.5" aria-label="Zoom out">−</button><button data-move="0.5" aria-label="On">▶</button></span>
            <button id="whole-run">Whole run</button>
            <label>Go to <input id="go-to" type="number" step="any"> {units.Distance}</label>
            <details id="strip-choice"><summary>Channels</summary><div>{choices}</div></details>
            <span class="note">Drag to zoom; double-click for the whole run.</span>
            </div>
            <figure id="strip-figure"><div id="strips" class="chart"></div>
            <figcaption>Gaps in a line were not measured, and are shaded. Every peak stays visible at any zoom.{thinned}</figcaption></figure>
            """);
    }

    private static double Shift(GeometryTable table, int row) => table.PostedChainage[row] - table.Chainage[row];

    private static (int Group, Packed Chainage, Dictionary<string, Packed> Series) PackWithin(ReportInput input, List<Strip> strips, int mostBytes)
    {
        var lines = strips.SelectMany(strip => strip.Lines.Select(line => (line.Channel, line.Values, Resolution: Resolution(strip.Unit, input.Scale)))).ToList();
        for (var group = 1; ; group = Math.Max(2 * group, 2 * Packing.PerGroup))
        {
            var series = lines.AsParallel().ToDictionary(line => line.Channel, line => Packing.Pack(Packing.Thin(line.Values, group), line.Resolution));
            var chainage = Packing.Pack(Packing.Places(input.Table.Chainage, group), 0.005 * input.Scale);
            if (series.Values.Append(chainage).Sum(packed => (long)packed.Bytes.Length) <= mostBytes || group > input.Table.Count)
            {
                return (group, chainage, series);
            }
        }
    }

    private static double Resolution(string unit, double scale) => unit switch { "mm" => 0.02 * scale, "mm/m" or "‰" => 0.01, "km/h" => 0.1, _ => 0.001 };

    private static object Data(Strip strip, ReportInput input, Dictionary<string, Packed> series, List<Defect> defects)
    {
        var (unit, factor, decimals) = input.Shown.Of(strip.Unit);
        return new
        {
            strip.Title,
            Unit = unit,
            Decimals = decimals,

            // Anything less is noise, and must not be blown up to look like a fault.
            LeastSpan = 100 * Resolution(strip.Unit, input.Scale) * factor,
            Lines = strip.Lines.Select(line => new { line.Channel, line.Role, Values = series[line.Channel] with { Resolution = series[line.Channel].Resolution * factor } }),
            Limits = strip.Checks.DistinctBy(check => check.Exceeds).SelectMany(check => Limits(check, factor)),
            Defects = defects.Where(defect => strip.Lines.Exists(line => line.Channel == defect.Channel)).Select(defect => new
            {
                At = defect.PeakAt.Continuous,
                Peak = Math.Round(defect.Peak * factor, 4),
                defect.Level.Name,
                defect.Severity,
            }),
        };
    }

    /// <summary>Each level's limit as steps along the line; one that holds for either sign comes twice.</summary>
    private static IEnumerable<object> Limits(Check check, double factor)
    {
        var chainage = check.Line.Table.Chainage;
        foreach (var (index, level) in check.Line.Options.Limits.Levels.Index())
        {
            var limit = Enumerable.Range(0, chainage.Length).Select(row => check.StatedLimit(index, row)).ToArray();
            if (!Array.Exists(limit, double.IsFinite))
            {
                continue;
            }

            var steps = Enumerable.Range(0, limit.Length).Where(row => row == 0 || row == limit.Length - 1 || !limit[row].Equals(limit[row - 1])).ToList();
            steps = [.. Thinning.Peaks(steps.ConvertAll(row => limit[row]), MostLimitSteps).Select(i => steps[i]).Prepend(0).Append(limit.Length - 1).Distinct()];
            foreach (var sign in check.Exceeds == Exceeds.Either ? [1, -1] : (int[])[1])
            {
                yield return new { level.Name, level.Severity, At = steps.Select(row => Math.Round(chainage[row], 3)), Values = steps.Select(row => Math.Round(sign * limit[row] * factor, 4)) };
            }
        }
    }
}
