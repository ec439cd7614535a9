namespace TrackGeometry.Runs.Mcap.Container;

/// <summary>
/// Finds what a file without a usable summary holds by reading it from its start. MCAP has no sync marks, so after a damaged length
/// it searches for the next chunk header, which its three agreeing lengths make recognisable.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="onDamage">Gets the place and the cause of each loss.</param>
internal sealed class ForwardScan(RecordReader file, Action<long, string> onDamage)
{
    private const int ChunkFields = 40;
    private const int LongestChunkHeader = Framing.Prefix + ChunkFields + 4;
    private const int SearchWindow = 1 << 20;

    private readonly Contents contents = new();
    private readonly List<Message> messages = [];
    private Extent? looseMessages;

    public Contents Run(bool isClosed)
    {
        // The header record is skipped by its length like any other, so the scan starts at it.
        long position = Framing.Magic.Length, searchFrom = position;
        while (position < file.Length)
        {
            var (opcode, extent) = RecordAt(position);
            if (opcode == Opcode.DataEnd && extent.Length == Framing.Prefix + 4)
            {
                break;
            }

            if (extent.Length > 0)
            {
                // A wrong length shows only at the next record, so a search starts inside the last one that no checksum vouched for.
                searchFrom = Take(opcode, extent) ? extent.End : position + 1;
                position = extent.End;
            }
            else if (NextChunk(searchFrom) is { } next)
            {
                onDamage(Math.Min(position, next), "the records there cannot be followed");
                (position, searchFrom) = (next, next + 1);
            }
            else
            {
                if (isClosed)
                {
                    onDamage(position, "the records there cannot be followed");
                }

                break;
            }
        }

        CloseLooseMessages();
        return contents;
    }

    private static bool IsChunkHeader(ReadOnlySpan<byte> bytes, long room)
    {
        var fields = new ByteReader(bytes[1..]);
        var length = fields.Read<long>();
        fields.Take(28);
        var name = fields.Read<uint>();
        return name <= 4 && length > 0 && length <= Math.Min(room - Framing.Prefix, Framing.LargestRecord - Framing.Prefix)
            && fields.Take(name).Length + ChunkFields + fields.Read<long>() == length;
    }

    /// <summary>The extent is empty where no whole record starts.</summary>
    private (Opcode Opcode, Extent Extent) RecordAt(long position)
    {
        var room = file.Length - position - Framing.Prefix;
        if (room < 0)
        {
            return default;
        }

        var prefix = new ByteReader(file.Read(new(position, Framing.Prefix)).Span);
        var (opcode, length) = (prefix.Read<Opcode>(), prefix.Read<long>());
        var known = opcode is (>= Opcode.Header and <= Opcode.DataEnd) or >= Opcode.FirstPrivate;
        return known && length >= 0 && length <= room ? (opcode, new(position, Framing.Prefix + length)) : default;
    }

    /// <summary>True for a chunk that was read whole.</summary>
    private bool Take(Opcode opcode, Extent extent)
    {
        if (opcode != Opcode.Message || looseMessages?.Length > ChunkBuilder.UsualSize)
        {
            CloseLooseMessages();
        }

        switch (opcode)
        {
            case Opcode.Chunk:
                return AddBlock(extent, isChunk: true);
            case Opcode.Message:
                looseMessages = looseMessages is { } row ? row with { Length = extent.End - row.Offset } : extent;
                break;
            case Opcode.Schema or Opcode.Channel:
                AddBlock(extent, isChunk: false);
                break;
            case Opcode.Attachment or Opcode.Metadata:
                (opcode == Opcode.Attachment ? contents.Attachments : contents.Metadata).Add(extent);
                break;
        }

        return false;
    }

    private void CloseLooseMessages()
    {
        if (looseMessages is { } row)
        {
            AddBlock(row, isChunk: false);
        }

        looseMessages = null;
    }

    private bool AddBlock(Extent extent, bool isChunk)
    {
        try
        {
            file.ReadMessages(new(extent, isChunk, []), messages, contents);
        }
        catch (InvalidDataException error)
        {
            onDamage(extent.Offset, error.Message);
            return false;
        }

        if (messages.Count > 0)
        {
            contents.AddBlock(extent, isChunk, messages.Select(message => message.Channel));
        }

        return true;
    }

    private long? NextChunk(long from)
    {
        for (var start = from; start + LongestChunkHeader <= file.Length; start += SearchWindow)
        {
            var window = file.Read(new(start, Math.Min(SearchWindow + LongestChunkHeader - 1, file.Length - start))).Span;
            for (var i = 0; i + LongestChunkHeader <= window.Length; i++)
            {
                if (window[i] == (byte)Opcode.Chunk && IsChunkHeader(window[i..], file.Length - start - i))
                {
                    return start + i;
                }
            }
        }

        return null;
    }
}
