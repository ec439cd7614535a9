namespace TrackGeometry.Simulation.Signals;

/// <summary>
/// An endless series that is made a block at a time as it is read, and of which only a few blocks are kept.
/// Safe on many threads: at worst two of them make the same block.
/// </summary>
/// <param name="blockBits">A block has 2 to this power items.</param>
/// <param name="fill">Fills a block, given the index of its first item. It must give the same items every time.</param>
internal sealed class BlockSeries<T>(int blockBits, Action<long, T[]> fill)
{
    private const int Kept = 16;

    private readonly Block?[] blocks = new Block?[Kept];

    public ref readonly T this[long index]
    {
        get
        {
            var number = index >> blockBits;
            var block = Volatile.Read(ref blocks[number & (Kept - 1)]);
            if (block is null || block.Number != number)
            {
                block = new(number, new T[1 << blockBits]);
                fill(number << blockBits, block.Items);
                Volatile.Write(ref blocks[number & (Kept - 1)], block);
            }

            return ref block.Items[index - (number << blockBits)];
        }
    }

    private sealed record Block(long Number, T[] Items);
}
