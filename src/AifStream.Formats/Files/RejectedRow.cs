namespace AifStream.Formats;

/// <summary>A row that could not be decoded.</summary>
/// <param name="Row">Its number.</param>
/// <param name="Cause">The kind of fault.</param>
/// <param name="Reason">The fault in words.</param>
public readonly record struct RejectedRow(long Row, RejectionCause Cause, string Reason);
