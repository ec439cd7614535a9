using System.Text.Json;
using TrackGeometry.Mathematics;

namespace TrackGeometry.Files;

/// <summary>A value in a user's JSON file. It knows its file and key, so every complaint about it names both.</summary>
internal readonly struct JsonInput
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly string key;

    private JsonInput(JsonElement element, string file, string key) => (Element, File, this.key) = (element, file, key);

    public JsonElement Element { get; }

    public string File { get; }

    /// <summary>The value of a key that must be there.</summary>
    public JsonInput this[string name] => Find(name) ?? throw Error($"the key \"{name}\" is missing. Add it.");

    public static JsonInput Load(string path) => System.IO.File.Exists(path)
        ? Parse(System.IO.File.ReadAllText(path), path)
        : throw new InputException(path, null, "no such file. Check the path.");

    public static JsonInput Parse(string text, string file)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return new(document.RootElement.Clone(), file, "");
        }
        catch (JsonException error)
        {
            throw new InputException(file, $"line {error.LineNumber + 1}", $"not valid JSON: {error.Message.Split(" LineNumber")[0]}", error);
        }
    }

    /// <summary>The value of an optional key; null when it is absent or null.</summary>
    public JsonInput? Find(string name) =>
        Expect(JsonValueKind.Object, "an object in { }").TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
            ? new(value, File, key.Length == 0 ? name : $"{key}.{name}")
            : null;

    /// <summary>Refuses a key that looks like a misspelling of one of <paramref name="known"/>. Unrelated keys are the user's own and pass.</summary>
    public JsonInput CheckKeys(params string[] known)
    {
        foreach (var property in Expect(JsonValueKind.Object, "an object in { }").EnumerateObject())
        {
            if (!known.Contains(property.Name) && Spelling.Nearest(property.Name, known) is { } meant)
            {
                throw Error($"unknown key \"{property.Name}\". Did you mean \"{meant}\"?");
            }
        }

        return this;
    }

    public double Number() => Expect(JsonValueKind.Number, "a number").TryGetDouble(out var value) && double.IsFinite(value)
        ? value
        : throw Error("the number is too large.");

    public double Number(double least, double most) => Number() is var value && value >= least && value <= most
        ? value
        : throw Error(FormattableString.Invariant($"{value} is impossible here; give a value from {least} to {most}."));

    public int Integer(int least, int most) => Number(least, most) is var value && double.IsInteger(value) ? (int)value : throw Error("must be a whole number.");

    public string Text() => Expect(JsonValueKind.String, "text in quotes").GetString()!;

    public bool Boolean() => Element.ValueKind == JsonValueKind.True || Expect(JsonValueKind.False, "true or false").GetBoolean();

    /// <summary>One of an enumeration's names, written in snake_case.</summary>
    public T Choice<T>()
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()), StringComparer.OrdinalIgnoreCase);
        return choices.TryGetValue(Text().Trim(), out var choice) ? choice : throw Error($"\"{Text()}\" is not one of: {string.Join(", ", choices.Keys)}.");
    }

    public IReadOnlyList<JsonInput> Items()
    {
        var (file, parent) = (File, key);
        return [.. Expect(JsonValueKind.Array, "a list in [ ]").EnumerateArray().Select((item, i) => new JsonInput(item, file, $"{parent}[{i}]"))];
    }

    public double[] Numbers(int count) => Items() is var items && items.Count == count
        ? [.. items.Select(item => item.Number())]
        : throw Error($"must be a list of {count} numbers, but has {items.Count}.");

    public Vec3 Vector() => Numbers(3) is var v ? new(v[0], v[1], v[2]) : default;

    public InputException Error(string cause) => new(File, key.Length == 0 ? null : $"key {key}", cause);

    private JsonElement Expect(JsonValueKind kind, string what) => Element.ValueKind == kind ? Element : throw Error($"must be {what}.");
}
