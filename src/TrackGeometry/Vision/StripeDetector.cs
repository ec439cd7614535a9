using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using TrackGeometry.Rigs;
using TrackGeometry.Runs;
using TrackGeometry.Vision.Stripes;

namespace TrackGeometry.Vision;

/// <summary>
/// Finds the sub-pixel centres of a laser stripe that runs in any direction, one for every second row or column. One pass over the
/// frame finds the tiles that have contrast, and only those are looked at again. It allocates nothing and serves one thread.
/// </summary>
internal sealed class StripeDetector
{
    private const int SourceSize = Tile.PatchSize + 2;

    /// <summary>How far a ridge must stand above its surroundings, in grey levels of the frame.</summary>
    private const int LeastContrast = 20;

    private readonly int width;
    private readonly int height;
    private readonly bool isMosaic;
    private readonly byte[] patch = new byte[Tile.PatchSize * Tile.PatchSize];
    private readonly byte[] padded = new byte[SourceSize * SourceSize];
    private readonly short[] inRows = new short[Tile.Size * Tile.Size / 2];
    private readonly short[] inColumns = new short[Tile.Size * Tile.Size / 2];
    private readonly CutList rowCuts;
    private readonly CutList columnCuts;
    private readonly StripePoint[] points;

    public StripeDetector(Camera camera)
        : this(camera.Width, camera.Height, camera.Layout)
    {
    }

    public StripeDetector(int width, int height, PixelLayout layout = PixelLayout.Mono)
    {
        (this.width, this.height, isMosaic) = (width, height, layout != PixelLayout.Mono);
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
        for (var contrast = LeastContrast; contrast < byte.MaxValue && width >= 2 * Tile.Size; contrast += contrast / 2)
        {
            if (UsesVectors ? Scan<VectorKernel>(pixels, contrast) : Scan<ScalarKernel>(pixels, contrast))
            {
                var count = rowCuts.CopyNarrow(points);
                return points.AsSpan(0, count + columnCuts.CopyNarrow(points.AsSpan(count)));
            }
        }

        return [];
    }

    /// <summary>Asks for memory that will be read soon, so that fetching it overlaps the work on the tiles before.</summary>
    private static unsafe void Prefetch(ReadOnlySpan<byte> pixels, int from, int length)
    {
        if (Sse.IsSupported && from + length <= pixels.Length)
        {
            fixed (byte* first = pixels)
            {
                for (var at = from; at < from + length; at += 64)
                {
                    Sse.Prefetch0(first + at);
                }
            }
        }
    }

    private bool Scan<TKernel>(ReadOnlySpan<byte> pixels, int contrast)
        where TKernel : struct, IStripeKernel
    {
        rowCuts.Clear();
        columnCuts.Clear();

        // Smoothing lowers a ridge, and in a mosaic as few as a quarter of the pixels see the laser.
        var smoothed = (byte)(isMosaic ? contrast / 2 : contrast * 3 / 4);
        for (var top = 0; top < height; top += Tile.Size)
        {
            var rows = Math.Min(Tile.Size, height - top);
            for (var next = 0; next < width; next += 2 * Tile.Size)
            {
                Prefetch(pixels, (top + 2 * Tile.Size) * width + next * Tile.Size, 2 * Tile.Size * Tile.Size);

                // The last pair of tiles is moved in from the edge, and what it shares with the pair before is left out.
                var left = Math.Min(next, width - 2 * Tile.Size);
                var lit = TKernel.LitTiles(pixels[(top * width + left)..], width, rows, (byte)contrast);
                for (; lit != 0; lit >>= 1, left += Tile.Size)
                {
                    if ((lit & 1) != 0 && !CutTile<TKernel>(pixels, left, top, next, smoothed))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    private bool CutTile<TKernel>(ReadOnlySpan<byte> pixels, int left, int top, int firstColumn, byte contrast)
        where TKernel : struct, IStripeKernel
    {
        var (fromU, fromV) = (left - Tile.Margin - 1, top - Tile.Margin - 1);
        var isInside = fromU >= 0 && fromV >= 0 && fromU + SourceSize <= width && fromV + SourceSize <= height;
        TKernel.Smooth(isInside ? pixels[(fromV * width + fromU)..] : Padded(pixels, fromU, fromV), isInside ? width : SourceSize, patch);
        var (rows, columns) = TKernel.Crossings(patch, contrast, inRows, inColumns);
        if (rows > rowCuts.Room || columns > columnCuts.Room)
        {
            return false;
        }

        bool Locate(int at, out int u, out int v)
        {
            u = left - Tile.Margin + (at & (Tile.PatchSize - 1));
            v = top - Tile.Margin + (int)((uint)at / Tile.PatchSize);
            return u >= firstColumn && (isInside || (u >= 2 && v >= 2 && u < width - 2 && v < height - 2));
        }

        foreach (var at in inRows.AsSpan(0, rows))
        {
            if (Locate(at, out var u, out var v))
            {
                var cut = Cut.Through(patch, at, 1, Tile.PatchSize);
                rowCuts.Add(u + cut.Offset, v, cut.Width);
            }
        }

        foreach (var at in inColumns.AsSpan(0, columns))
        {
            if (Locate(at, out var u, out var v))
            {
                var cut = Cut.Through(patch, at, Tile.PatchSize, 1);
                columnCuts.Add(u, v + cut.Offset, cut.Width);
            }
        }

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
