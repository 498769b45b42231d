package dev.thaw.faults;

import dev.thaw.engine.Engine;
import dev.thaw.testing.Unchecked;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Loads the product and its tests afresh, with calls to {@link Tripwire} written into the product, which so needs no
 * hooks of its own. An array allocation can fail anywhere. Other allocations and the entry of a method can fail
 * everywhere but inside the data structures, whose single operations are the atoms of a change, and in the
 * hand-over between threads, which allocates nothing.
 */
final class TripwireLoader extends ClassLoader {
    private static final String TRIPWIRE = "dev/thaw/faults/Tripwire";
    private static final Pattern ATOMS = Pattern.compile(
            "dev\\.thaw\\.((bytes|packed|value)\\..*|keyspace\\.(KeyTable|Slabs|Entries|DeadlineHeap)\\b.*|.*\\.ScriptThread)");
    private static final Set<String> QUESTIONS = Set.of("beginCommand", "reserve", "reserveWrite", "reserveToStore");
    private static final String PRODUCT =
            Engine.class.getProtectionDomain().getCodeSource().getLocation().getPath();

    TripwireLoader() {
        super(TripwireLoader.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("dev.thaw.")) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : Unchecked.get(() -> define(name));
        }
    }

    private Class<?> define(String name) throws IOException {
        URL source = getParent().getResource(name.replace('.', '/') + ".class");
        try (InputStream in = source.openStream()) {
            byte[] code = source.getPath().contains(PRODUCT) ? rewrite(name, in.readAllBytes()) : in.readAllBytes();
            return defineClass(name, code, 0, code.length);
        }
    }

    private static byte[] rewrite(String className, byte[] code) {
        ClassWriter writer = new ClassWriter(0);
        boolean isAtom = ATOMS.matcher(className).matches();
        new ClassReader(code)
                .accept(
                        new ClassVisitor(Opcodes.ASM9, writer) {
                            @Override
                            public MethodVisitor visitMethod(
                                    int access, String name, String type, String signature, String[] exceptions) {
                                boolean isQuestion = className.endsWith(".MemoryLimit") && QUESTIONS.contains(name);
                                return new Rewriter(
                                        super.visitMethod(access, name, type, signature, exceptions),
                                        isAtom,
                                        isQuestion);
                            }
                        },
                        0);
        return writer.toByteArray();
    }

    private static final class Rewriter extends MethodVisitor {
        private final boolean isAtom;
        private final boolean isQuestion;

        Rewriter(MethodVisitor next, boolean isAtom, boolean isQuestion) {
            super(Opcodes.ASM9, next);
            this.isAtom = isAtom;
            this.isQuestion = isQuestion;
        }

        @Override
        public void visitCode() {
            super.visitCode();
            callIf(!isAtom, "atEntry");
            callIf(isQuestion, "atBudget");
        }

        @Override
        public void visitTypeInsn(int opcode, String type) {
            super.visitTypeInsn(opcode, type);
            callIf(opcode == Opcodes.ANEWARRAY || (opcode == Opcodes.NEW && !isAtom), "atAllocation");
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            super.visitIntInsn(opcode, operand);
            callIf(opcode == Opcodes.NEWARRAY, "atAllocation");
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
            callIf(owner.equals("java/util/Arrays") && name.startsWith("copyOf"), "atAllocation");
            super.visitMethodInsn(opcode, owner, name, type, isInterface);
        }

        private void callIf(boolean condition, String hook) {
            if (condition) {
                super.visitMethodInsn(Opcodes.INVOKESTATIC, TRIPWIRE, hook, "()V", false);
            }
        }
    }
}
