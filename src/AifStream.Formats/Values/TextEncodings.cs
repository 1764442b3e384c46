using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace AifStream.Formats;

/// <summary>Finds encodings, legacy code pages included, without registering them for the whole process.</summary>
internal static class TextEncodings
{
    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>UTF-8 or Windows-1252, for text that is not ASCII and has no byte-order mark.</summary>
    /// <param name="text">The text, which may end inside a letter.</param>
    /// <param name="doubt">What speaks against the choice, in words.</param>
    public static Encoding Likeliest(ReadOnlySpan<byte> text, out string? doubt)
    {
        // Lines of junk further down must not outvote a sound header.
        var first = text[Math.Max(0, text.IndexOfAnyExceptInRange((byte)0, (byte)0x7F))..];
        var startsSound = Utf8.IsValid(first.IndexOfAny("\r\n"u8) is >= 0 and var end ? first[..end] : first);

        // Western words seldom have three accents in a row, and other scripts' code pages have little else.
        var (letters, strays, inRuns, run) = (0, 0, 0, 0);
        while (!text.IsEmpty)
        {
            var status = Rune.DecodeFromUtf8(text, out var rune, out var length);
            letters += status == OperationStatus.Done && !rune.IsAscii ? 1 : 0;
            strays += status == OperationStatus.InvalidData ? 1 : 0;
            run = rune.IsAscii ? 0 : run + length;
            inRuns += run > 2 ? length : 0;
            text = text[length..];
        }

        var isOtherScript = !startsSound && strays > letters && 3 * inRuns > strays;
        var isUtf8 = letters > 0 && !isOtherScript;
        doubt = isOtherScript ? "though its letters look like those of another code page"
            : isUtf8 && strays > 0 ? "with bytes that are not UTF-8 shown in hex (Input:Encoding)"
            : null;
        return isUtf8 ? Encoding.UTF8 : Windows1252;
    }

    public static Encoding? Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
