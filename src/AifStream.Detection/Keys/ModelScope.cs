namespace AifStream.Detection;

/// <summary>What a record is compared with.</summary>
public enum ModelScope
{
    /// <summary>Every record of its partition, under one forest.</summary>
    Partition,

    /// <summary>Its own key's running centre and spread, under one forest for the partition.</summary>
    KeyBaseline,

    /// <summary>Its own key's records, under a forest for each key.</summary>
    Key,
}
