namespace AifStream.Formats;

/// <summary>What becomes of bytes that are not UTF-8 when text is written as JSON.</summary>
internal enum Undecodable
{
    /// <summary>They are spelled as <see cref="DisplayText"/> does, which keeps the output valid.</summary>
    Show,

    /// <summary>They pass through, for text known to be UTF-8 or JSON that only our own decoder reads.</summary>
    Keep,
}
