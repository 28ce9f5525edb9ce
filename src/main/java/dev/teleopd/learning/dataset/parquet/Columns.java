package dev.teleopd.learning.dataset.parquet;

import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Column types, spelled as Arrow writes them. */
public final class Columns {
    /** The name of a list's item. */
    public static final String ELEMENT = "element";

    private Columns() {}

    public static Type int64(String name) {
        return Types.optional(PrimitiveTypeName.INT64).named(name);
    }

    public static Type float32(String name) {
        return Types.optional(PrimitiveTypeName.FLOAT).named(name);
    }

    public static Type float64(String name) {
        return Types.optional(PrimitiveTypeName.DOUBLE).named(name);
    }

    public static Type bool(String name) {
        return Types.optional(PrimitiveTypeName.BOOLEAN).named(name);
    }

    public static Type text(String name) {
        return Types.optional(PrimitiveTypeName.BINARY)
                .as(LogicalTypeAnnotation.stringType())
                .named(name);
    }

    public static Type list(String name, Type element) {
        return Types.optionalList().element(element).named(name);
    }

    public static Type struct(String name, Type... fields) {
        return Types.optionalGroup().addFields(fields).named(name);
    }

    static boolean isList(Type type) {
        return type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation;
    }
}
