namespace AifStream.Kafka;

/// <summary>What the consumer group holds for one partition.</summary>
/// <param name="Offset">The committed offset, if there is one.</param>
/// <param name="Checkpoint">What came with it, if a worker committed it.</param>
internal sealed record GroupPosition(long? Offset, Checkpoint? Checkpoint)
{
    /// <summary>The offset, if something other than a worker set it.</summary>
    public long? SetByOperator => Checkpoint is null ? Offset : null;
}
