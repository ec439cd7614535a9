using TrackGeometry.Rigs;

namespace TrackGeometry.Acquisition.Recording;

/// <summary>Picks the sample frames, the same instants from both cameras, whichever of them gets there first.</summary>
/// <param name="interval">The seconds between them.</param>
/// <param name="rate">The cameras' frames a second.</param>
internal sealed class FrameChooser(double interval, double rate)
{
    private readonly Lock gate = new();
    private readonly double[] taken = [double.NegativeInfinity, double.NegativeInfinity];
    private double chosen = double.NegativeInfinity;

    public bool Takes(Side side, double time)
    {
        lock (gate)
        {
            var takes = time >= chosen - 0.5 / rate && taken[(int)side] < chosen;
            taken[(int)side] = takes ? chosen : taken[(int)side];

            // The next frame is chosen, not this one, because the other camera may have passed this instant by a hair.
            if (time >= chosen + interval - 1.5 / rate)
            {
                chosen = time + 1 / rate;
            }

            return takes;
        }
    }
}
