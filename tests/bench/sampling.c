#include "sampling.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    pid_t process;
    int socket;
} Worker;

enum {
    TAKE_TURN,
    FINISH
};

static double take_turn(const Trial *trial, Gpu *gpu)
{
    double end = cpu_time() + trial->turn_time;
    double best = trial->workload->run(gpu, trial->size);
    while (cpu_time() < end) {
        double cost = trial->workload->run(gpu, trial->size);
        best = MIN(best, cost);
    }
    return best;
}

// A layer that is not there, or not checking, would look fast.
static void prove_layer_checks(const Workload *workload, Gpu *gpu)
{
    gpu->expects_errors = true;
    gpu->error_count = 0;
    (workload->spoil ? workload->spoil : gpu_make_mistake)(gpu);
    if (!gpu->error_count)
        die("the layer missed a deliberate mistake");
}

static _Noreturn void work(const Trial *trial, Layering layering, int socket)
{
    static Gpu gpu;
    const Workload *workload = trial->workload;
    gpu_open(&gpu, trial->driver, layering, workload->indexes_descriptors);
    if (workload->prepare)
        workload->prepare(&gpu, trial->size);
    for (char order; read(socket, &order, 1) == 1 && order == TAKE_TURN;) {
        double cost = take_turn(trial, &gpu);
        if (write(socket, &cost, sizeof cost) != sizeof cost)
            die("cannot pass on a result");
    }
    if (layering != BARE)
        prove_layer_checks(workload, &gpu);
    _Exit(0);
}

static Worker start_worker(const Trial *trial, Layering layering)
{
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, sockets))
        die("cannot make a socket pair");
    fflush(stdout);
    pid_t process = fork();
    if (process < 0)
        die("cannot start a process");
    close(sockets[process == 0 ? 0 : 1]);
    if (process == 0)
        work(trial, layering, sockets[1]);
    return (Worker){process, sockets[0]};
}

static bool give_order(const Worker *worker, char order)
{
    return send(worker->socket, &order, 1, MSG_NOSIGNAL) == 1;
}

static bool finish_worker(Worker *worker)
{
    int status;
    bool clean = give_order(worker, FINISH) && waitpid(worker->process, &status, 0) > 0 && !status;
    close(worker->socket);
    *worker = (Worker){0};
    return clean;
}

static int compare_costs(const void *left, const void *right)
{
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

Costs sample(const Trial *trial)
{
    Worker workers[LAYERING_COUNT] = {0};
    size_t turns = trial->turns;
    double *samples = must_allocate(LAYERING_COUNT * turns, sizeof *samples);
    for (size_t turn = 0; turn < turns; turn++) {
        bool is_last = turn + 1 == turns || (turn + 1) % trial->turns_per_process == 0;
        for (Layering layering = 0; layering < LAYERING_COUNT; layering++) {
            if (!(trial->layerings >> layering & 1))
                continue;
            Worker *worker = &workers[layering];
            if (!worker->process)
                *worker = start_worker(trial, layering);
            double *cost = &samples[layering * turns + turn];
            if (!give_order(worker, TAKE_TURN) ||
                read(worker->socket, cost, sizeof *cost) != sizeof *cost ||
                (is_last && !finish_worker(worker)))
                die("the workload '%s' failed", trial->workload->name);
        }
    }
    Costs costs;
    for (Layering layering = 0; layering < LAYERING_COUNT; layering++) {
        qsort(&samples[layering * turns], turns, sizeof *samples, compare_costs);
        // Not the median: other work on the machine only ever adds time, often to half the turns.
        costs.of[layering] = samples[layering * turns + turns / 4];
    }
    free(samples);
    return costs;
}
