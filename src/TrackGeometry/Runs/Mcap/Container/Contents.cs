namespace TrackGeometry.Runs.Mcap.Container;

/// <summary>What an MCAP file holds and where, from its summary or from a pass over it.</summary>
internal sealed class Contents
{
    private readonly Dictionary<string, ushort[]> channelSets = [];

    public Dictionary<ushort, Schema> Schemas { get; } = [];

    public Dictionary<ushort, Channel> Channels { get; } = [];

    public List<Block> Blocks { get; } = [];

    public List<Extent> Attachments { get; } = [];

    public List<Extent> Metadata { get; } = [];

    /// <summary>Takes a schema or a channel, and passes over any other record.</summary>
    public void Define(Opcode opcode, ByteReader body)
    {
        if (opcode == Opcode.Schema && Schema.Read(body) is { Id: not 0 } schema)
        {
            Schemas.TryAdd(schema.Id, schema);
        }
        else if (opcode == Opcode.Channel && Channel.Read(body) is var channel)
        {
            Channels.TryAdd(channel.Id, channel);
        }
    }

    /// <summary>A long run has many chunks but few sets of channels, so the sets are shared.</summary>
    public void AddBlock(Extent extent, bool isChunk, IEnumerable<ushort> channels)
    {
        ushort[] set = [.. channels.Distinct().Order()];
        var key = string.Join(',', set);
        Blocks.Add(new(extent, isChunk, channelSets.TryAdd(key, set) ? set : channelSets[key]));
    }
}
