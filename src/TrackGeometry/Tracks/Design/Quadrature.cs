using System.Numerics;
using MathNet.Numerics.Integration;

namespace TrackGeometry.Tracks.Design;

/// <summary>Integrals of functions that are smooth over the whole interval.</summary>
internal static class Quadrature
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 8);
    private static readonly double[] Places = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    public static T Integrate<T>(Func<double, T> function, double from, double to)
        where T : INumberBase<T>
    {
        var sum = T.Zero;
        for (var i = 0; i < Places.Length; i++)
        {
            sum += function(from + (to - from) * Places[i]) * T.CreateChecked(Weights[i] * (to - from));
        }

        return sum;
    }
}
