namespace AifStream.Detection;

/// <summary>How the live model judged a row, which limits how much the row may shape the next model.</summary>
internal enum Standing : byte
{
    /// <summary>Not flagged, or part of a change that has lasted.</summary>
    Usual,

    /// <summary>Flagged, but no further out than the tail of normal data reaches.</summary>
    Tail,

    /// <summary>Flagged, and too far out to be the tail of normal data.</summary>
    Outlying,
}
