using CsCheck;

namespace TrackGeometry.Acquisition.Tests.Devices;

/// <summary>Property tests that try the same cases every time. CsCheck's own seed fixes only the first case.</summary>
internal static class Seeded
{
    public static Gen<T> Among<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    public static IEnumerable<T> Cases<T>(this Gen<T> gen, int count = 200)
    {
        var random = new PCG(1, 2);
        return Enumerable.Range(0, count).Select(number => gen.Generate(random, null, out _));
    }
}
