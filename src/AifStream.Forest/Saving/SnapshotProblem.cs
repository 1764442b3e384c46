namespace AifStream.Forest;

/// <summary>Why saved bytes cannot be used.</summary>
public enum SnapshotProblem
{
    /// <summary>They were cut short or changed, or are something else altogether.</summary>
    Damaged,

    /// <summary>A later version wrote them, in a format that this one does not know.</summary>
    NewerVersion,

    /// <summary>They describe other features than the settings name.</summary>
    DifferentFeatures,
}
