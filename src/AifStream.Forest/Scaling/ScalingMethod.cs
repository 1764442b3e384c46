namespace AifStream.Forest;

/// <summary>How features are brought to a common scale before they are cut.</summary>
public enum ScalingMethod
{
    /// <summary>By median and interquartile range, which outliers hardly move.</summary>
    Robust,

    /// <summary>By mean and standard deviation.</summary>
    Standard,

    /// <summary>Features keep their own units.</summary>
    None,
}
