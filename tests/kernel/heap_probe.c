// Preloaded into a program, this answers SIGUSR2 with the bytes that it has allocated and not
// freed. The resident size cannot show a small leak: it moves by megabytes with the gaps between
// blocks.

#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>

static sigset_t question;

static void* answer(void* unused) {
    for (int number = 0; sigwait(&question, &number) == 0;) {
        const struct mallinfo2 heap = mallinfo2();
        fprintf(stderr, "heap in use: %zu\n", heap.uordblks + heap.hblkhd);
    }
    return unused;
}

// The thread takes no signal that is meant for the program, and the program's take none of ours.
__attribute__((constructor)) static void start(void) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigemptyset(&question);
    sigaddset(&question, SIGUSR2);

    pthread_t thread;
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_create(&thread, NULL, answer, NULL);
    sigaddset(&before, SIGUSR2);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}
