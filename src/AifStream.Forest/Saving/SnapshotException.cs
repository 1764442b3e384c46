namespace AifStream.Forest;

/// <summary>A saved forest, model or snapshot cannot be used.</summary>
/// <param name="problem">Why not.</param>
/// <param name="message">Why not, in words.</param>
/// <param name="cause">What went wrong while reading, if anything did.</param>
public sealed class SnapshotException(SnapshotProblem problem, string message, Exception? cause = null)
    : Exception(message, cause)
{
    /// <summary>Why it cannot be used.</summary>
    public SnapshotProblem Problem { get; } = problem;
}
