namespace TrackGeometry;

/// <summary>What files record about the software that wrote them.</summary>
internal static class Product
{
    public const string Name = "TrackGeometry";

    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
