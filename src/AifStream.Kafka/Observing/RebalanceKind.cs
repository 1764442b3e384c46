namespace AifStream.Kafka;

/// <summary>What the group did with some partitions.</summary>
public enum RebalanceKind
{
    /// <summary>They are this worker's now, and start restoring.</summary>
    Assigned,

    /// <summary>This worker has handed them over in good order.</summary>
    Revoked,

    /// <summary>They were taken away while this worker was out of touch.</summary>
    Lost,
}
