using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>One message, over bytes that something else owns.</summary>
internal readonly ref struct RawMessage
{
    public long Offset { get; init; }

    public ReadOnlySpan<byte> Key { get; init; }

    /// <summary>False for a null key, which Kafka tells from an empty one.</summary>
    public bool HasKey { get; init; }

    public ReadOnlySpan<byte> Value { get; init; }

    public bool IsTombstone { get; init; }

    public DateTime? Time { get; init; }

    public PackedHeaders Headers { get; init; }

    public int Size => Key.Length + Value.Length + Headers.Bytes.Length;

    /// <summary>A copy that owns its bytes.</summary>
    public Message<byte[]?, byte[]?> ToMessage() => new()
    {
        Key = HasKey ? Key.ToArray() : null,
        Value = IsTombstone ? null : Value.ToArray(),
        Headers = Headers.Unpack(),
    };
}
