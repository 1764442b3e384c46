namespace AifStream.Formats;

/// <summary>What stands between a number's whole part and its fraction. The other mark groups thousands.</summary>
public enum DecimalMark
{
    /// <summary>What a file shows. Otherwise a point, and <c>1,234</c> is refused since it could be either.</summary>
    Auto,

    /// <summary>As in <c>1,234.5</c>.</summary>
    Point,

    /// <summary>As in <c>1.234,5</c>.</summary>
    Comma,
}
