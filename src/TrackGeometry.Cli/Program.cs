using TrackGeometry.Cli.Shell;

return await CommandLine.RunAsync(args);
