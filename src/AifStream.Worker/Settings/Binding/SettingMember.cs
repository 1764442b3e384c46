using System.Reflection;

namespace AifStream.Worker.Settings.Binding;

/// <summary>One named setting of a section.</summary>
internal sealed class SettingMember(PropertyInfo property)
{
    public PropertyInfo Property => property;

    public string Name => property.Name;

    public SettingShape Shape => field ??= SettingShape.Of(property.PropertyType);
}
