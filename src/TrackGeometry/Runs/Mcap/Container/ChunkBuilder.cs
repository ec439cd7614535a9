namespace TrackGeometry.Runs.Mcap.Container;

/// <summary>The messages of one chunk, gathered in memory.</summary>
internal sealed class ChunkBuilder
{
    /// <summary>A chunk is closed at this size, which is also about the most that one damaged byte can cost.</summary>
    public const int UsualSize = 1 << 20;

    private readonly List<(ushort Channel, long Time, long Offset)> entries = [];
    private int bodyStart;

    public ByteWriter Records { get; } = new();

    public IReadOnlyList<(ushort Channel, long Time, long Offset)> Entries => entries;

    public long Earliest { get; private set; } = long.MaxValue;

    public long Latest { get; private set; }

    /// <summary>Starts a message. Append its payload to what this gives, then call <see cref="End"/>.</summary>
    public ByteWriter Begin(ushort channel, uint sequence, long time, long publishTime)
    {
        entries.Add((channel, time, Records.Length));
        (Earliest, Latest) = (Math.Min(Earliest, time), Math.Max(Latest, time));
        bodyStart = Records.Begin(Opcode.Message);
        return Records.Put(channel).Put(sequence).Put(time).Put(publishTime);
    }

    public void End() => Records.End(bodyStart);

    public void Add(Message message)
    {
        Begin(message.Channel, message.Sequence, message.Time, message.PublishTime).Bytes(message.Payload.Span);
        End();
    }

    public void Clear()
    {
        entries.Clear();
        (Records.Length, Earliest, Latest) = (0, long.MaxValue, 0);
    }
}
