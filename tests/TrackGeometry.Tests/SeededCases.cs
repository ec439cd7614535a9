using CsCheck;

namespace TrackGeometry.Tests;

/// <summary>CsCheck's own seed fixes only a test's first case. These are the same on every run.</summary>
internal static class SeededCases
{
    public static List<T> Cases<T>(this Gen<T> generator, int count, ulong seed = 1)
    {
        var random = new PCG(1, seed);
        return [.. Enumerable.Range(0, count).Select(i => generator.Generate(random, null, out _))];
    }
}
