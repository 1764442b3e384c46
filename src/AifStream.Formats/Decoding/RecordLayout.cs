using AifStream.Detection;

namespace AifStream.Formats;

/// <summary>
/// What to take from each record, whatever its format. Every wanted value has a slot: the schema's fields come first,
/// then the key, the timestamp, the label and the time of day, for a timestamp that is only a date.
/// </summary>
internal sealed class RecordLayout
{
    public RecordLayout(InputOptions options, string? label = null, string? clock = null)
    {
        Options = options;
        Schema = options.ToSchema();
        Width = Schema.Fields.Count;
        string?[] sources = [.. Schema.Fields.Select(options.SourceOf), options.Key, options.Timestamp, label, clock];
        Sources = [.. sources.Select(source => string.IsNullOrEmpty(source) ? null : source)];
        Marks = [.. Sources.Select(_ => options.DecimalMark)];
    }

    public InputOptions Options { get; }

    public RecordSchema Schema { get; }

    public int Width { get; }

    public int KeySlot => Width;

    public int TimeSlot => Width + 1;

    public int LabelSlot => Width + 2;

    public int ClockSlot => Width + 3;

    /// <summary>The path or column of each slot; null where none is wanted.</summary>
    public string?[] Sources { get; }

    /// <summary>The decimal mark of each slot.</summary>
    public DecimalMark[] Marks { get; init; }

    /// <summary>Set where nobody asked for the timestamp, so that a bad one must not cost the record.</summary>
    public bool TimeIsOptional { get; init; }

    /// <summary>Whether a slot takes a number as it is, and not as a text or a time.</summary>
    public bool HoldsNumber(int slot) => slot == LabelSlot || (slot < Width && !Schema.IsCategory(slot));
}
