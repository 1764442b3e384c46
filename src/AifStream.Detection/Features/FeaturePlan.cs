using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>How a record's fields become the forest's features: valid settings, with names resolved to columns.</summary>
internal sealed class FeaturePlan
{
    // Rarity is a logarithm, so its unit is given: a value e times rarer lies one spread further out.
    private const double RaritySpread = 1;

    private readonly int?[] _categories;

    public FeaturePlan(FeatureOptions options, RecordSchema schema)
    {
        var columns = options.ColumnsFor(schema);
        List<Derivation> derivations = [];
        foreach (var feature in options.Derived)
        {
            var source = feature.Of is null ? -1 : Names.IndexOf(columns, feature.Of);
            derivations.Add(new Derivation(feature.Kind.GetValueOrDefault(), source, feature.Records ?? 1, HistoryLength));
            HistoryLength += derivations[^1].HistoryLength;
        }

        var fields = schema.Fields.Count;
        (Schema, Derivations) = (schema, [.. derivations]);
        (Columns, Features) = (options.SeenColumns(schema), options.NamesFor(schema));
        _categories = Array.ConvertAll(Columns, column => column < fields && schema.IsCategory(column) ? column : (int?)null);
        LeastSpreads = Array.ConvertAll(Columns, column => column >= fields
            ? derivations[column - fields].LeastSpread
            : schema.IsCategory(column) ? RaritySpread : 0);
    }

    public RecordSchema Schema { get; }

    public Derivation[] Derivations { get; }

    /// <summary>How many numbers the derivations keep for each key.</summary>
    public int HistoryLength { get; }

    /// <summary>Each feature's column, among the fields followed by the derivations.</summary>
    public int[] Columns { get; }

    public IReadOnlyList<string> Features { get; }

    public int Width => Columns.Length;

    /// <summary>A floor under each feature's spread, in its own units.</summary>
    public double[] LeastSpreads { get; }

    /// <summary>The field behind a feature, if that is a category.</summary>
    public int? CategoryOf(int feature) => _categories[feature];

    public ForestTrainer NewTrainer(DetectorOptions options) =>
        new(SensitivityModel.Create(options.Sensitivity, Features), options.Forest)
        {
            // A key's baseline has already divided by its spread.
            LeastSpreads = options.Model.Scope == ModelScope.KeyBaseline
                ? Array.ConvertAll(LeastSpreads, spread => Math.Min(spread, 1))
                : LeastSpreads,
        };
}
