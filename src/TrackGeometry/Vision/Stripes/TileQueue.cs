using System.Numerics;
using System.Runtime.CompilerServices;

namespace TrackGeometry.Vision.Stripes;

/// <summary>The tiles that a stripe leads into and that have not been looked at yet. A tile is named by its first pixel.</summary>
internal sealed class TileQueue
{
    /// <summary>A cut this near to a tile's edge leads into the next tile.</summary>
    private const int Near = 3;

    private readonly int columns;
    private readonly int rows;
    private readonly State[] states;
    private readonly int[] waiting;
    private int count;

    public TileQueue(int width, int height)
    {
        (columns, rows) = ((width + Tile.Size - 1) / Tile.Size, (height + Tile.Size - 1) / Tile.Size);
        (states, waiting) = (new State[columns * rows], new int[columns * rows]);
    }

    private enum State : byte
    {
        Unseen,
        Waiting,
        Visited,
    }

    /// <summary>The tiles that a pixel of a tile is next to, as bits of a square of three by three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Neighbours(int u, int v)
    {
        static int Side(int at) => (at >= Near ? 1 : 0) + (at >= Tile.Size - Near ? 1 : 0);
        return (1 << (3 * Side(v) + Side(u))) | (1 << (3 + Side(u))) | (1 << (3 * Side(v) + 1));
    }

    public void Clear()
    {
        count = 0;
        Array.Clear(states);
    }

    public void Visit(int left, int top) => states[top / Tile.Size * columns + left / Tile.Size] = State.Visited;

    public void Add(int left, int top, int neighbours)
    {
        for (; neighbours != 0; neighbours &= neighbours - 1)
        {
            var (down, across) = Math.DivRem(BitOperations.TrailingZeroCount(neighbours), 3);
            int column = left / Tile.Size + across - 1, row = top / Tile.Size + down - 1;
            if ((uint)column < (uint)columns && (uint)row < (uint)rows && states[row * columns + column] == State.Unseen)
            {
                states[row * columns + column] = State.Waiting;
                waiting[count++] = row * columns + column;
            }
        }
    }

    public bool Next(out int left, out int top)
    {
        while (count > 0 && states[waiting[count - 1]] == State.Visited)
        {
            count--;
        }

        var (row, column) = Math.DivRem(count > 0 ? waiting[count - 1] : 0, columns);
        (left, top) = (column * Tile.Size, row * Tile.Size);
        return count > 0;
    }
}
