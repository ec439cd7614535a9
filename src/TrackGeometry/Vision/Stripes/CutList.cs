using TrackGeometry.Runs;

namespace TrackGeometry.Vision.Stripes;

/// <summary>One frame's cuts in one direction. Their usual width tells the stripe from reflections of it, which are blurred.</summary>
internal sealed class CutList(int capacity)
{
    private const int BinsPerPixel = 16;
    private const float WidestShare = 1.3f;

    private readonly StripePoint[] points = new StripePoint[capacity];
    private readonly byte[] widths = new byte[capacity];
    private readonly int[] histogram = new int[byte.MaxValue + 1];
    private int count;

    public int Room => points.Length - count;

    public void Clear()
    {
        count = 0;
        Array.Clear(histogram);
    }

    public void Add(float u, float v, float width)
    {
        var bin = (byte)Math.Min(float.ConvertToIntegerNative<int>(width * BinsPerPixel), byte.MaxValue);
        histogram[bin]++;
        widths[count] = bin;
        points[count++] = new(u, v);
    }

    /// <summary>Copies those that are not much wider than the median, and says how many they are.</summary>
    public int CopyNarrow(Span<StripePoint> target)
    {
        var median = 0;
        for (var below = histogram[0]; 2 * below < count; below += histogram[median])
        {
            median++;
        }

        var (widest, kept) = ((int)(WidestShare * median), 0);
        for (var i = 0; i < count; i++)
        {
            target[kept] = points[i];
            kept += widths[i] <= widest ? 1 : 0;
        }

        return kept;
    }
}
