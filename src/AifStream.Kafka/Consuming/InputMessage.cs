using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>One consumed message, over bytes that something else owns.</summary>
internal readonly ref struct InputMessage
{
    public long Offset { get; init; }

    public ReadOnlySpan<byte> Key { get; init; }

    /// <summary>False for a null key, which Kafka tells from an empty one.</summary>
    public bool HasKey { get; init; }

    public ReadOnlySpan<byte> Value { get; init; }

    public bool IsTombstone { get; init; }

    public DateTime? Time { get; init; }

    public Headers? Headers { get; init; }
}
