namespace AifStream.Detection;

/// <summary>The fields that each record brings, in the order that a <see cref="RecordBatch"/> holds them.</summary>
public sealed class RecordSchema
{
    private readonly bool[] _isCategory;

    /// <summary>Describes records with the named fields.</summary>
    /// <param name="fields">Every field's name.</param>
    /// <param name="categories">Those of <paramref name="fields"/> that hold text; the rest hold numbers.</param>
    public RecordSchema(IEnumerable<string> fields, IEnumerable<string>? categories = null)
    {
        Fields = [.. fields];
        var text = (categories ?? []).ToHashSet(StringComparer.Ordinal);
        if (text.Except(Fields).FirstOrDefault() is { } stray)
        {
            throw new ArgumentException($"The category '{stray}' is not among the fields.", nameof(categories));
        }

        _isCategory = [.. Fields.Select(text.Contains)];
        HasCategories = text.Count > 0;
    }

    /// <summary>Every field's name.</summary>
    public IReadOnlyList<string> Fields { get; }

    /// <summary>Whether any field holds text.</summary>
    public bool HasCategories { get; }

    /// <summary>Whether the field holds text.</summary>
    public bool IsCategory(int field) => _isCategory[field];

    internal bool HasSameFields(RecordSchema other) =>
        this == other || (Fields.SequenceEqual(other.Fields) && _isCategory.AsSpan().SequenceEqual(other._isCategory));
}
