using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using TrackGeometry.Rigs;
using TrackGeometry.Runs;
using TrackGeometry.Vision.Stripes;

namespace TrackGeometry.Vision;

/// <summary>
/// Finds the sub-pixel centres of a laser stripe that runs in any direction, one for every second row or column. One pass over the
/// frame finds the tiles that have contrast, and only those and the ones that a stripe leads into are looked at again.
/// Mono and Bayer frames are treated alike. It allocates nothing and serves one thread.
/// </summary>
internal sealed class StripeDetector
{
    private const int CacheLine = 64;
    private const int SourceSize = Tile.PatchSize + 2;

    /// <summary>The contrast in grey levels at which a stripe is found, and that down to which it is then followed, as under grease.</summary>
    private const int Bright = 20, Faint = 3;

    /// <summary>The frame's edge cuts off part of a stripe that is nearer to it than this.</summary>
    private const int Border = 4;

    private readonly int width;
    private readonly int height;
    private readonly TileQueue tiles;
    private readonly Memory<byte> patchMemory = Aligned(Tile.PatchSize * Tile.PatchSize);
    private readonly byte[] padded = new byte[SourceSize * SourceSize];
    private readonly short[] inRows = new short[Tile.Size * Tile.Size / 2];
    private readonly short[] inColumns = new short[Tile.Size * Tile.Size / 2];
    private readonly CutList rowCuts;
    private readonly CutList columnCuts;
    private readonly StripePoint[] points;
    private int fetched;

    public StripeDetector(Camera camera)
        : this(camera.Width, camera.Height)
    {
    }

    public StripeDetector(int width, int height)
    {
        (this.width, this.height, tiles) = (width, height, new(width, height));
        var capacity = 2 * (width + height);
        (rowCuts, columnCuts, points) = (new(capacity), new(capacity), new StripePoint[2 * capacity]);
    }

    /// <summary>False takes the scalar twin, which finds the same points.</summary>
    public bool UsesVectors { get; init; } = Vector128.IsHardwareAccelerated;

    /// <summary>The result holds until the next call.</summary>
    /// <param name="pixels">A frame of the camera's size.</param>
    public ReadOnlySpan<StripePoint> Detect(ReadOnlySpan<byte> pixels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(pixels.Length, width * height);

        // Sunlit ballast can have more ridges than there is room for. The laser's are the brightest.
        var noise = Noise(pixels[..width]);
        float bright = Math.Max(Bright, 7 * noise), faint = Math.Max(Faint, 2 * noise);
        for (; faint < 128 && width >= 2 * Tile.Size; (bright, faint) = (Math.Min(1.3f * bright, 200), 2 * faint))
        {
            if (UsesVectors ? Scan<VectorKernel>(pixels, (byte)bright, (byte)faint) : Scan<ScalarKernel>(pixels, (byte)bright, (byte)faint))
            {
                var count = rowCuts.CopyUsual(points);
                return points.AsSpan(0, count + columnCuts.CopyUsual(points.AsSpan(count)));
            }
        }

        return [];
    }

    /// <summary>Starts on a cache line, so that no row of a patch straddles two.</summary>
    private static unsafe Memory<byte> Aligned(int length)
    {
        var pinned = GC.AllocateArray<byte>(length + CacheLine, pinned: true);
        return pinned.AsMemory((int)(-(nint)Unsafe.AsPointer(ref pinned[0]) & (CacheLine - 1)), length);
    }

    /// <summary>The sensor's noise in grey levels, from pixels of one colour in the top row. Large steps are something in the picture.</summary>
    private static float Noise(ReadOnlySpan<byte> row)
    {
        var (sum, count) = (0, 0);
        for (var u = 2; u < row.Length; u += 5, count++)
        {
            sum += Math.Min(Math.Abs(row[u] - row[u - 2]), 24);
        }

        return 0.89f * sum / count;
    }

    /// <summary>Asks for the pixels up to an index, so that fetching them from memory overlaps the work on the tiles before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe void Prefetch(ReadOnlySpan<byte> pixels, int upTo)
    {
        if (Sse.IsSupported)
        {
            var first = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(pixels));
            var at = fetched;
            for (var end = Math.Min(upTo, pixels.Length); at < end; at += CacheLine)
            {
                Sse.Prefetch1(first + at);
            }

            fetched = at;
        }
    }

    /// <summary>False if there are more ridges than there is room for.</summary>
    private bool Scan<TKernel>(ReadOnlySpan<byte> pixels, byte bright, byte faint)
        where TKernel : struct, IStripeKernel
    {
        rowCuts.Clear();
        columnCuts.Clear();
        tiles.Clear();
        fetched = 0;
        for (var top = 0; top < height; top += Tile.Size)
        {
            var rows = Math.Min(Tile.Size, height - top);
            for (var left = 0; left < width; left += 2 * Tile.Size)
            {
                Prefetch(pixels, (top + 2 * Tile.Size) * width + left * Tile.Size);

                // The last pair of tiles is looked at further in, so what is found there may be in either.
                var lit = TKernel.LitTiles(pixels[(top * width + Math.Min(left, width - 2 * Tile.Size))..], width, rows, bright);
                lit = lit != 0 && left + 2 * Tile.Size > width ? 3 : lit;
                for (var u = left; lit != 0 && u < width; lit >>= 1, u += Tile.Size)
                {
                    if ((lit & 1) != 0 && !CutTile<TKernel>(pixels, u, top, faint))
                    {
                        return false;
                    }
                }
            }
        }

        while (tiles.Next(out var left, out var top))
        {
            if (!CutTile<TKernel>(pixels, left, top, faint))
            {
                return false;
            }
        }

        return true;
    }

    private bool CutTile<TKernel>(ReadOnlySpan<byte> pixels, int left, int top, byte contrast)
        where TKernel : struct, IStripeKernel
    {
        tiles.Visit(left, top);
        Prefetch(pixels, fetched + 32 * CacheLine);
        var patch = patchMemory.Span;
        var (fromU, fromV) = (left - Tile.Margin - 1, top - Tile.Margin - 1);
        var isInside = fromU >= 0 && fromV >= 0 && fromU + SourceSize <= width && fromV + SourceSize <= height;
        TKernel.Smooth(isInside ? pixels[(fromV * width + fromU)..] : Padded(pixels, fromU, fromV), isInside ? width : SourceSize, patch);
        var (rows, columns) = TKernel.Crossings(patch, contrast, inRows, inColumns);
        if (rows > rowCuts.Room || columns > columnCuts.Room)
        {
            return false;
        }

        var neighbours = 0;
        bool Locate(int at, out int u, out int v)
        {
            (u, v) = ((at & (Tile.PatchSize - 1)) - Tile.Margin, (int)((uint)at / Tile.PatchSize) - Tile.Margin);
            neighbours |= TileQueue.Neighbours(u, v);
            (u, v) = (left + u, top + v);
            return isInside || (u >= Border && v >= Border && u < width - Border && v < height - Border);
        }

        foreach (var at in inRows.AsSpan(0, rows))
        {
            if (Locate(at, out var u, out var v))
            {
                var cut = Cut.Through(patch, at, 1, Tile.PatchSize);
                rowCuts.Add(u + cut.Offset, v, cut);
            }
        }

        foreach (var at in inColumns.AsSpan(0, columns))
        {
            if (Locate(at, out var u, out var v))
            {
                var cut = Cut.Through(patch, at, Tile.PatchSize, 1);
                columnCuts.Add(u, v + cut.Offset, cut);
            }
        }

        tiles.Add(left, top, neighbours);
        return true;
    }

    /// <summary>A patch's pixels at the frame's edge, with the outermost repeated.</summary>
    private byte[] Padded(ReadOnlySpan<byte> pixels, int fromU, int fromV)
    {
        var (before, after) = (Math.Max(-fromU, 0), Math.Max(fromU + SourceSize - width, 0));
        for (var v = 0; v < SourceSize; v++)
        {
            var source = pixels.Slice(Math.Clamp(fromV + v, 0, height - 1) * width + fromU + before, SourceSize - before - after);
            var target = padded.AsSpan(v * SourceSize, SourceSize);
            source.CopyTo(target[before..]);
            if (before + after > 0)
            {
                target[..before].Fill(source[0]);
                target[^after..].Fill(source[^1]);
            }
        }

        return padded;
    }
}
