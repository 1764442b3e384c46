namespace AifStream.Kafka;

/// <summary>Where a partition's detector came from.</summary>
public enum RestoreOutcome
{
    /// <summary>There was no usable state, so it warms up.</summary>
    Fresh,

    /// <summary>From the file <c>Kafka:InitialState</c>.</summary>
    Seeded,

    /// <summary>From a snapshot.</summary>
    Restored,

    /// <summary>
    /// From a snapshot taken under other settings: the window was kept, and the model is trained anew.
    /// </summary>
    Retrained,
}
