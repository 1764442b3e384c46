namespace AifStream.Kafka;

/// <summary>Why a partition resumes where it does. Every reason but the first starts a new epoch.</summary>
internal enum ResumeReason
{
    /// <summary>Nothing has changed, so the output is what an undisturbed run would give.</summary>
    Unbroken,

    FirstStart,

    /// <summary>A worker committed here before, and no snapshot of its epoch can be used.</summary>
    StateLost,

    /// <summary>There is a snapshot and no committed offset.</summary>
    OffsetsGone,

    /// <summary>An operator set the group's offset.</summary>
    Reset,

    /// <summary>An operator set the group's offset back to the partition's first record.</summary>
    ResetToStart,

    /// <summary>Records that the state has not seen are gone.</summary>
    Expired,

    /// <summary>The input topic is a new one of the same name.</summary>
    Recreated,

    /// <summary>The partition has lost records that were already read.</summary>
    Truncated,
}
