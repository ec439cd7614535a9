namespace TrackGeometry.Benchmarks;

/// <summary>One measurement that <c>tools/benchmark</c> offers by name. It prints its own figures.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Description { get; }

    Task RunAsync(string[] arguments);
}
