using System.CommandLine;

namespace TrackGeometry.Cli.Shell;

/// <summary>One top-level command. Every class of this assembly that implements it is offered.</summary>
internal interface ISubcommand
{
    Command Build();
}
