using System.Collections;

namespace AifStream.Worker.Settings.Binding;

/// <summary>What the layers read so far have said of one setting.</summary>
internal sealed class SettingNode(SettingShape shape, string key)
{
    public SettingShape Shape => shape;

    /// <summary>The full key, as the manual spells it.</summary>
    public string Key => key;

    /// <summary>The layer that spoke of it last.</summary>
    public int Layer { get; set; }

    /// <summary>Whether it was set to null, which gives it its default back.</summary>
    public bool IsUnset { get; set; }

    public string? Text { get; set; }

    public OrderedDictionary<string, SettingNode> Children { get; } = [];

    public string KeyOf(string child) => key.Length == 0 ? child : $"{key}:{child}";

    public SettingNode Child(string name, SettingShape childShape)
    {
        if (!Children.TryGetValue(name, out var child))
        {
            Children[name] = child = new(childShape, KeyOf(name)) { IsUnset = true };
        }

        return child;
    }

    /// <summary>The setting's value; <paramref name="fallback"/> where it has none or a bad one.</summary>
    public object? Build(object? fallback, Action<string, string> fail) => IsUnset ? fallback : shape.Kind switch
    {
        SettingKind.Scalar => BuildScalar(fallback, fail),
        SettingKind.List => BuildList(fallback, fail),
        SettingKind.Map => BuildMap(fallback, fail),
        _ => BuildSection(fallback ?? Activator.CreateInstance(shape.Type)!, fail),
    };

    private object? BuildScalar(object? fallback, Action<string, string> fail)
    {
        try
        {
            var isBlank = Text is "" && (shape.IsNullableValue || (fallback is null && shape.Type == typeof(string)));
            return isBlank ? null : ScalarText.Parse(shape.Type, Text!);
        }
        catch (FormatException bad)
        {
            fail(key, bad.Message);
            return fallback;
        }
    }

    private object? BuildList(object? fallback, Action<string, string> fail)
    {
        var items = Array.CreateInstance(shape.Type.GenericTypeArguments[0], Children.Count);
        var isWhole = true;
        for (var i = 0; i < items.Length; i++)
        {
            var given = Children.GetValueOrDefault($"{i}") is { IsUnset: false } child ? child : null;
            if (given is null || given.Text is "")
            {
                fail(KeyOf($"{i}"), "has no value. A list counts from 0, and a later layer replaces it whole.");
                return fallback;
            }

            var item = given.Build(null, fail);
            items.SetValue(item, i);
            isWhole &= item is not null;
        }

        return isWhole ? items : fallback;
    }

    private object? BuildMap(object? fallback, Action<string, string> fail)
    {
        if (Children.Count == 0)
        {
            return fallback;
        }

        var map = (IDictionary)Activator.CreateInstance(
            typeof(Dictionary<,>).MakeGenericType(shape.Type.GenericTypeArguments))!;
        foreach (var (name, child) in Children)
        {
            if (child.Build(null, fail) is { } value)
            {
                map[name] = value;
            }
        }

        return map;
    }

    private object BuildSection(object defaults, Action<string, string> fail)
    {
        // A copy, because a record's defaults may be shared.
        var section = defaults.GetType().GetMethod("<Clone>$")?.Invoke(defaults, null) ?? defaults;
        foreach (var (name, child) in Children)
        {
            var property = shape.Member(name)!.Property;
            if (property.DeclaringType!.IsInstanceOfType(section))
            {
                property.SetValue(section, child.Build(property.GetValue(section), fail));
            }
        }

        return section;
    }
}
