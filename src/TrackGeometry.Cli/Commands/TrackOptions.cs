using System.CommandLine;
using Microsoft.Extensions.Logging;
using TrackGeometry.Cli.Shell;
using TrackGeometry.Processing;
using TrackGeometry.Tracks;

namespace TrackGeometry.Cli.Commands;

/// <summary>The flags that choose a design, and those that set or override its cross-section.</summary>
internal sealed class TrackOptions
{
    private readonly Option<string?> track = new("--track") { Description = "The design: track.json, LandXML, IFC or a curve table; or 'none' to use no design.", HelpName = "FILE|none" };
    private readonly Option<string?> alignment = new("--alignment") { Description = "Which alignment to take from a design file that holds several.", HelpName = "NAME" };
    private readonly Option<double?> gauge = new("--gauge-mm") { Description = "Nominal gauge. Default: the design's, or 1435.", HelpName = "MM" };
    private readonly Option<double?> cantBase = new("--cant-base-mm") { Description = "Base of cross level. Default: the design's, or the usual one for the gauge.", HelpName = "MM" };
    private readonly Option<string?> rail = new("--rail") { Description = "Rail section, by name or as a profile file. Default: the design's, or 60E1.", HelpName = "NAME|FILE" };
    private readonly Option<double?> inclination = new("--rail-inclination") { Description = "40 for 1:40, 0 for upright rails. Default: the design's, or 40.", HelpName = "N" };
    private readonly Option<double?> scale = new("--scale") { Description = "0.1 for a 1:10 model track. Default: the design's, or 1.", HelpName = "S" };

    /// <param name="command">Gets the flags.</param>
    /// <param name="withTrack">False for a command that takes the design as an argument.</param>
    public void AddTo(Command command, bool withTrack = true)
    {
        foreach (var option in new Option[] { track, alignment, gauge, cantBase, rail, inclination, scale }.Skip(withTrack ? 0 : 1))
        {
            command.Add(option);
        }
    }

    /// <summary>Whether <c>--track none</c> was given.</summary>
    public bool IsNone(Session session) => string.Equals(session.Get(track), "none", StringComparison.OrdinalIgnoreCase);

    /// <summary>The file that <c>--track</c> names, if it names one.</summary>
    public string? FileOf(Session session) => IsNone(session) ? null : session.Get(track);

    /// <summary>The design that <c>--track</c> names, else <paramref name="own"/>, in the cross-section that the flags give; null for none. Logs its warnings.</summary>
    public Track? Load(Session session, Func<Track?>? own = null)
    {
        if (FileOf(session) is { } file)
        {
            return LoadFile(session, file);
        }

        if (session.Get(alignment) is not null)
        {
            throw new InputException(null, "--alignment", "chooses from the file that --track names. Give --track FILE as well.");
        }

        return IsNone(session) || own?.Invoke() is not { } design ? null : Logged(session, "The design", design.WithStandard(Standard(session, design.Standard)));
    }

    /// <summary>Reads a design in the cross-section that the flags give, and logs its warnings.</summary>
    public Track LoadFile(Session session, string file) => Logged(session, file, TrackFile.Load(file, session.Get(alignment), stated => Standard(session, stated)));

    /// <summary>A cross-section with the flags applied; the usual one when <paramref name="stated"/> is null.</summary>
    public TrackStandard Standard(Session session, TrackStandard? stated = null)
    {
        var standard = stated ?? new();
        standard = standard with { Scale = session.Get(scale) ?? standard.Scale };
        if (session.Get(gauge) / 1000 is { } given && Math.Abs(given - standard.Gauge) > 1e-9)
        {
            standard = standard.WithGauge(given);
        }

        standard = standard with
        {
            CantBase = session.Get(cantBase) / 1000 ?? standard.CantBase,
            Rail = session.Get(rail) is { } named ? TrackStandard.RailFrom(named, Environment.CurrentDirectory) : standard.Rail,
            RailInclination = session.Get(inclination) ?? standard.RailInclination,
        };
        return standard != stated && standard.Fault() is { } fault ? throw new InputException(null, null, fault) : standard;
    }

    /// <summary>Puts the choice into the options for processing one run. With <c>--track none</c> the run's own design still gives the cross-section.</summary>
    /// <param name="session">The command's session.</param>
    /// <param name="options">The options so far.</param>
    /// <param name="own">Loads the design that came with the run.</param>
    public ProcessOptions Apply(Session session, ProcessOptions options, Func<Track?> own)
    {
        var design = Load(session, own);
        return options with
        {
            Track = design,
            WithoutDesign = IsNone(session) ? Standard(session, OwnStandard(session, own)) : null,
            OtherInputs = FileOf(session) is { } file ? [.. options.OtherInputs, file] : options.OtherInputs,
        };
    }

    private TrackStandard? OwnStandard(Session session, Func<Track?> own)
    {
        try
        {
            return own()?.Standard;
        }
        catch (InputException error) when (session.Get(gauge) is not null)
        {
            session.Log.LogWarning("The run's own design is unusable, so the flags alone give the cross-section. {Reason}", error.Message);
            return null;
        }
    }

    private static Track Logged(Session session, string source, Track design)
    {
        foreach (var warning in design.Warnings)
        {
            session.Log.LogWarning("{Source}: {Warning}", source, warning);
        }

        return design;
    }
}
