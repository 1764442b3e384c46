using System.Buffers;
using System.Diagnostics;
using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>Consecutive messages of one partition, in buffers that are reused.</summary>
internal sealed class MessageBatch
{
    private const int EntryWeight = 64;
    private const int LargestKeptBuffer = 1 << 20;

    private readonly List<Entry> _entries = [];
    private ArrayBufferWriter<byte> _bytes = new();

    public int Count => _entries.Count;

    /// <summary>About how much memory the messages hold.</summary>
    public int Weight { get; private set; }

    /// <summary>The offset after the batch. It can lie past the last message, where a transaction ends.</summary>
    public long End { get; set; }

    /// <summary>The <see cref="Stopwatch"/> time of its first message.</summary>
    public long StartedAt { get; private set; }

    public InputMessage this[int index]
    {
        get
        {
            var entry = _entries[index];
            var bytes = _bytes.WrittenSpan[entry.Start..];
            var keyLength = Math.Max(entry.KeyLength, 0);
            return new InputMessage
            {
                Offset = entry.Offset,
                Key = bytes[..keyLength],
                HasKey = entry.KeyLength >= 0,
                Value = bytes.Slice(keyLength, Math.Max(entry.ValueLength, 0)),
                IsTombstone = entry.ValueLength < 0,
                Time = entry.Time,
                Headers = entry.Headers,
            };
        }
    }

    public void Add(in InputMessage message)
    {
        if (Count == 0)
        {
            StartedAt = Stopwatch.GetTimestamp();
        }

        _entries.Add(new Entry(
            message.Offset,
            _bytes.WrittenCount,
            message.HasKey ? message.Key.Length : -1,
            message.IsTombstone ? -1 : message.Value.Length,
            message.Time,
            message.Headers));
        var length = message.Key.Length + message.Value.Length;
        var room = _bytes.GetSpan(length);
        message.Key.CopyTo(room);
        message.Value.CopyTo(room[message.Key.Length..]);
        _bytes.Advance(length);
        Weight += length + OutputHeaders.SizeOf(message.Headers) + EntryWeight;
        End = message.Offset + 1;
    }

    public void Clear()
    {
        _entries.Clear();
        _bytes = _bytes.Capacity > LargestKeptBuffer ? new() : _bytes;
        _bytes.ResetWrittenCount();
        Weight = 0;
    }

    // A length of -1 is a null.
    private readonly record struct Entry(
        long Offset, int Start, int KeyLength, int ValueLength, DateTime? Time, Headers? Headers);
}
