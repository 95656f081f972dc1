package io.eigenstep.models.internal.compiler;

import io.eigenstep.models.internal.expression.Bessel;
import io.eigenstep.models.internal.expression.Functions;
import io.eigenstep.models.internal.expression.Operation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.Locale;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Emits, with the ASM library, the JVM bytecode of one {@link Kernel} subclass that evaluates part of a model's
 * formulas, and loads the class.
 */
final class Assembler {
    // Local variable slots of the generated method: first the arguments of Kernel.run (a double takes two slots), then
    // copies of the kernel's fields. The argument that gives the first iteration serves as the loop counter.
    static final int TIME = 1;
    static final int STATE = 3;
    static final int STORED = 4;
    static final int OUTPUTS = 5;
    private static final int COUNTER = 6;
    private static final int LIMIT = 7;
    static final int CONSTANTS = 8;
    private static final int TABLE = 9;

    private static final String KERNEL = Type.getInternalName(Kernel.class);

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    private final MethodVisitor code;
    private int nextLocal = TABLE + 1;

    Assembler() {
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, KERNEL + "Code", null, KERNEL, null);
        MethodVisitor constructor = writer.visitMethod(0, "<init>", "([D[I)V", null, null);
        constructor.visitCode();
        for (int argument = 0; argument <= 2; argument++) {
            constructor.visitVarInsn(Opcodes.ALOAD, argument);
        }
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, KERNEL, "<init>", "([D[I)V", false);
        end(constructor);
        this.code = writer.visitMethod(0, "run", "(D[D[D[DII)V", null, null);
        code.visitCode();
        copyFieldToLocal("constants", "[D", CONSTANTS);
        copyFieldToLocal("table", "[I", TABLE);
    }

    private void copyFieldToLocal(String field, String type, int variable) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitFieldInsn(Opcodes.GETFIELD, KERNEL, field, type);
        code.visitVarInsn(Opcodes.ASTORE, variable);
    }

    /** Completes the generated class, loads it as a hidden class, and returns its constructor. */
    Constructor<? extends Kernel> finish() {
        end(code);
        writer.visitEnd();
        try {
            return MethodHandles.lookup()
                    .defineHiddenClass(writer.toByteArray(), true)
                    .lookupClass()
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor(double[].class, int[].class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("compiled formulas cannot be loaded", e);
        }
    }

    /** Emits code that pushes a double constant on the operand stack. */
    void number(double value) {
        code.visitLdcInsn(value);
    }

    /** Emits code that pushes the double in the given local variable slot on the operand stack. */
    void local(int variable) {
        code.visitVarInsn(Opcodes.DLOAD, variable);
    }

    /**
     * Emits code that pops the double on top of the operand stack into a new local variable, and returns the slot of
     * that variable.
     */
    int storeInNewLocal() {
        code.visitVarInsn(Opcodes.DSTORE, nextLocal);
        nextLocal += 2;
        return nextLocal - 2;
    }

    /**
     * Emits code that pushes an array reference and the index start + stride · i, where i is the loop counter, for a
     * following {@link #load} or {@link #store}. Outside a loop the stride must be 0.
     */
    void address(int array, int start, int stride) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        integer(start);
        if (stride != 0) {
            code.visitVarInsn(Opcodes.ILOAD, COUNTER);
            integer(stride);
            code.visitInsn(Opcodes.IMUL);
            code.visitInsn(Opcodes.IADD);
        }
    }

    /**
     * Emits code that pushes an array reference and the indirect index table[start + i] + offset, for a following
     * {@link #load} or {@link #store}. Here i is the loop counter, and the table is the generated class's array of
     * indices, {@link Kernel#table}.
     */
    void addressByTable(int array, int start, int offset) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        address(TABLE, start, 1);
        code.visitInsn(Opcodes.IALOAD);
        integer(offset);
        code.visitInsn(Opcodes.IADD);
    }

    void load() {
        code.visitInsn(Opcodes.DALOAD);
    }

    void store() {
        code.visitInsn(Opcodes.DASTORE);
    }

    /**
     * Emits a loop over those of the iterations 0 to count − 1 that the arguments of {@link Kernel#run} select. The
     * callback emits the loop body. A generated method can have only one loop.
     */
    void loop(int count, Runnable body) {
        Label top = new Label();
        Label end = new Label();
        code.visitVarInsn(Opcodes.ILOAD, LIMIT);
        integer(count);
        code.visitMethodInsn(Opcodes.INVOKESTATIC, Type.getInternalName(Math.class), "min", "(II)I", false);
        code.visitVarInsn(Opcodes.ISTORE, LIMIT);
        code.visitLabel(top);
        code.visitVarInsn(Opcodes.ILOAD, COUNTER);
        code.visitVarInsn(Opcodes.ILOAD, LIMIT);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
        body.run();
        code.visitIincInsn(COUNTER, 1);
        code.visitJumpInsn(Opcodes.GOTO, top);
        code.visitLabel(end);
    }

    /**
     * Emits an if-else that pops a double from the operand stack and tests whether it is nonzero. The callbacks emit
     * the two branches.
     */
    void branch(Runnable whenTrue, Runnable whenFalse) {
        Label otherwise = new Label();
        Label end = new Label();
        code.visitInsn(Opcodes.DCONST_0);
        code.visitInsn(Opcodes.DCMPL);
        code.visitJumpInsn(Opcodes.IFEQ, otherwise);
        whenTrue.run();
        code.visitJumpInsn(Opcodes.GOTO, end);
        code.visitLabel(otherwise);
        whenFalse.run();
        code.visitLabel(end);
    }

    /**
     * Emits code that replaces the operands on top of the operand stack by the result of the operation, with the same
     * semantics as {@link Operation#apply}.
     */
    void operate(Operation operation) {
        String name = operation.name().toLowerCase(Locale.ROOT);
        switch (operation) {
            case PLUS -> code.visitInsn(Opcodes.DADD);
            case MINUS -> code.visitInsn(Opcodes.DSUB);
            case TIMES -> code.visitInsn(Opcodes.DMUL);
            case DIVIDE -> code.visitInsn(Opcodes.DDIV);
            case NEGATE -> code.visitInsn(Opcodes.DNEG);
            case POWER -> call(Math.class, "pow", operation);
            case LN -> call(Math.class, "log", operation);
            case SIGN -> call(Math.class, "signum", operation);
            case EXP, LOG10, SQRT, ABS, FLOOR, MIN, MAX, SIN, COS, TAN, ASIN, ACOS, ATAN, ATAN2, SINH, COSH, TANH ->
                call(Math.class, name, operation);
            case BESSELJ, BESSELY, BESSELI -> call(Bessel.class, name.substring("bessel".length()), operation);
            case AT_MOST -> call(Functions.class, "atMost", operation);
            case SEAM -> call(Functions.class, "greater", operation);
            case AT_LEAST -> call(Functions.class, "atLeast", operation);
            default -> call(Functions.class, name, operation);
        }
    }

    private void call(Class<?> owner, String method, Operation operation) {
        String signature = operation.arity() == 1 ? "(D)D" : "(DD)D";
        code.visitMethodInsn(Opcodes.INVOKESTATIC, Type.getInternalName(owner), method, signature, false);
    }

    private void integer(int value) {
        if (value == (short) value) {
            code.visitIntInsn(Opcodes.SIPUSH, value);
        } else {
            code.visitLdcInsn(value);
        }
    }

    private static void end(MethodVisitor method) {
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
        method.visitEnd();
    }
}
