using TrackGeometry.Estimation;
using TrackGeometry.Geometry;
using TrackGeometry.Mathematics;
using TrackGeometry.Rigs;
using TrackGeometry.Runs;
using TrackGeometry.Tracks;

namespace TrackGeometry.Processing;

/// <summary>
/// Geometry while the vehicle runs: the offline estimator over the last few hundred metres, repeated every 25 m. Rows come 50 to 75 m
/// behind the rig, with everything but D2, which needs more track ahead. Memory is bounded. Use it from one thread at a time.
/// </summary>
internal sealed class LiveProcessor(Rig rig, TrackStandard standard, Track? track, RunInfo info)
{
    // At full scale: the way between updates, the lag that D1 needs, and the track kept. Standing still must not fill memory either.
    private const double Stride = 25;
    private const double Lag = 50;
    private const double KeptTrack = 450;
    private const double KeptSeconds = 150;

    private readonly List<ImuSample> imu = [];
    private readonly List<EncoderSample> encoder = [];
    private readonly List<RailSample> rails = [];
    private readonly List<Marker> markers = [];
    private OdometryStart? resume;
    private double travelSinceUpdate;
    private double givenUntil = double.NegativeInfinity;
    private double lastGiven = double.NaN;

    /// <summary>The posted chainage of the rig at the last update; NaN before the first.</summary>
    public double Chainage { get; private set; } = double.NaN;

    public void Add(ImuSample sample) => Append(imu, sample, one => one.Time);

    public void Add(RailSample sample) => Append(rails, sample, one => one.Time);

    public void Add(Marker marker) => Append(markers, marker, one => one.Time);

    public void Add(EncoderSample sample)
    {
        // A wrap of the counter is no travel; leaving out the one step in which it falls costs nothing here.
        var travel = encoder.Count > 0 ? Math.Abs((double)sample.Count - encoder[^1].Count) * rig.Encoder.MetresPerCount : 0;
        travelSinceUpdate += travel < 2 * standard.Scale ? travel : 0;
        Append(encoder, sample, one => one.Time);
    }

    /// <summary>
    /// The rows that have become final since the last call, in rising chainage; null when there are none yet. It is cheap until the rig
    /// has gone another 25 m, and then takes some tenths of a second. Throws <see cref="InputException"/> for impossible data, and can be called again.
    /// </summary>
    public GeometryTable? Update(CancellationToken cancel = default)
    {
        if (travelSinceUpdate < Stride * standard.Scale || imu.Count < 100 || rails.Count == 0)
        {
            return null;
        }

        travelSinceUpdate = 0;
        var input = new EstimationInput(rig, standard, info, imu, encoder, rails) { Track = track, Markers = markers, Resume = resume };
        var estimate = GeometryEstimator.Estimate(input, null, cancel);
        var (table, odometry) = (estimate.Geometry, estimate.Odometry);
        if (table.Count == 0)
        {
            return null;
        }

        var times = table[Channels.Time];
        var newest = Array.IndexOf(times, times.Max());
        Chainage = table.PostedChainage[newest];
        var ready = Enumerable.Range(0, table.Count).Where(i => Math.Abs(table.Chainage[i] - table.Chainage[newest]) >= Lag * standard.Scale && IsNew(table, i, newest)).ToArray();
        if (ready.Length > 0)
        {
            var latest = ready.MaxBy(i => times[i]);
            (givenUntil, lastGiven) = (times[latest], table.Chainage[latest]);
        }

        var kept = Enumerable.Range(0, table.Count).Where(i => Math.Abs(table.Chainage[i] - table.Chainage[newest]) <= KeptTrack * standard.Scale).Min(i => times[i]);
        Forget(Math.Max(kept, odometry.Trace.End - 0.8 * KeptSeconds), estimate);
        return ready.Length > 0 ? Rows(table, ready) : null;
    }

    private static void Append<T>(List<T> samples, T sample, Func<T, double> time)
    {
        if (samples.Count > 0 && time(sample) <= time(samples[^1]))
        {
            return;
        }

        samples.Add(sample);
        if (time(sample) - time(samples[0]) > 2 * KeptSeconds)
        {
            samples.RemoveAll(old => time(sample) - time(old) > KeptSeconds);
        }
    }

    private static GeometryTable Rows(GeometryTable table, int[] rows)
    {
        var part = new GeometryTable([.. rows.Select(i => table.Chainage[i])], [.. rows.Select(i => table.PostedChainage[i])]);
        foreach (var name in table.Names)
        {
            part[name] = [.. rows.Select(i => table[name][i])];
        }

        rows.Select(i => table.Flags[i]).ToArray().CopyTo(part.Flags, 0);
        return part;
    }

    /// <summary>Each update shifts chainage a little. Going by chainage avoids doubled and skipped rows; after a real jump, time decides.</summary>
    private bool IsNew(GeometryTable table, int row, int newest)
    {
        var beyond = (table.Chainage[row] - lastGiven) * Math.Sign(table.Chainage[newest] - lastGiven is var ahead && double.IsNaN(ahead) ? 0 : ahead);
        var passedSince = (table[Channels.Time][row] - givenUntil) * table[Channels.Speed][row];
        return double.IsNaN(lastGiven) || Math.Abs(passedSince) > 2 * standard.Scale ? table[Channels.Time][row] > givenUntil : beyond > 1e-6;
    }

    /// <summary>Drops the data before a time, keeping what it told of chainage and of the wheel.</summary>
    private void Forget(double before, GeometryEstimate estimate)
    {
        var odometry = estimate.Odometry;
        if (before < odometry.Trace.Start + 1)
        {
            return;
        }

        // The data that stays has gone into this belief already; the floors keep repeated use from making it falsely sure.
        var known = odometry.Fit.At(before);
        var wheel = Series.Median(estimate.Estimates.Where(one => one.Name == "wheel_scale_percent" && one.Deviation < 0.15 && odometry.Design is not null).Select(one => one.Value / 100));
        resume = known with
        {
            Deviation = Math.Max(known.Deviation, standard.Scale),
            Scale = double.IsNaN(wheel) ? known.Scale : wheel,
            ScaleDeviation = Math.Max(known.ScaleDeviation, 0.002),
        };
        imu.RemoveAll(sample => sample.Time < before);
        encoder.RemoveAll(sample => sample.Time < before);
        rails.RemoveAll(sample => sample.Time < before);
        markers.RemoveAll(marker => marker.Time < before);
    }
}
