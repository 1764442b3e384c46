using System.Globalization;
using System.Reflection;
using AifStream.Detection;

namespace AifStream.Worker.Settings.Binding;

/// <summary>Reads one value from text, alike in every locale.</summary>
internal static class ScalarText
{
    public static bool CanParse(Type type) => type.IsValueType || type == typeof(string) || ParserOf(type) is not null;

    /// <exception cref="FormatException">The text is no such value. The message says what would be.</exception>
    public static object Parse(Type type, string text) => type.IsEnum
        ? Choice(type, text.Trim())
        : Type.GetTypeCode(type) switch
        {
            TypeCode.String => text,
            TypeCode.Boolean => bool.TryParse(text, out var flag) ? flag : throw Expected("true or false", text),
            TypeCode.Int32 => (object)(int)Whole(text, int.MinValue, int.MaxValue),
            TypeCode.Int64 => Whole(text, long.MinValue, long.MaxValue),
            TypeCode.Double => Number(text),
            _ when type == typeof(TimeSpan) => Duration(text),
            _ => ParserOf(type)!.Invoke(
                null, BindingFlags.DoNotWrapExceptions, null, [text, CultureInfo.InvariantCulture], null)!,
        };

    private static MethodInfo? ParserOf(Type type) =>
        type.GetMethod("Parse", [typeof(string), typeof(IFormatProvider)]);

    // Names only: Enum.TryParse alone would take "7" and "Robust,None".
    private static object Choice(Type type, string text) =>
        Enum.GetNames(type).Any(name => name.Equals(text, StringComparison.OrdinalIgnoreCase))
            ? Enum.Parse(type, text, ignoreCase: true)
            : throw Expected($"one of {string.Join(", ", Enum.GetNames(type))}", text);

    private static long Whole(string text, long least, long most) =>
        long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && number >= least && number <= most
            ? number
            : throw Expected($"a whole number of at most {most}", text);

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : throw Expected("a finite number such as 0.5", text);

    // A bare number is refused: .NET would read 30 as thirty days.
    private static TimeSpan Duration(string text) => RecordSpan.TryParse(text, null, out var span) && span.Records == 0
        ? span.Duration
        : throw Expected("a duration such as 500ms, 90s, 5m, 2h, 7d or 00:05:00", text);

    private static FormatException Expected(string what, string text) => new($"must be {what}, but is '{text}'.");
}
