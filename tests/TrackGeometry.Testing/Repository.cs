namespace TrackGeometry.Testing;

/// <summary>Files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot(DirectoryInfo? folder) =>
        folder is null ? throw new InvalidOperationException("The tests are not running inside a checkout.")
        : File.Exists(Path.Combine(folder.FullName, "TrackGeometry.sln")) ? folder.FullName
        : FindRoot(folder.Parent);
}
