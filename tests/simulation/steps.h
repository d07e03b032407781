// What can happen next in a simulation. A step acts as the current user, predicts the answers
// from the model, throws Mismatch if they differ, and brings the model up to date.
#pragma once

#include "tests/simulation/world.h"

namespace adamini::simulation {

// update_steps.cc
void Add(World& world);
void Update(World& world);
void Delete(World& world);
void UpdateWithBadValue(World& world);
void HoldRecord(World& world);
void ReleaseRecord(World& world);

// multi_call_step.cc
void MultiCall(World& world);

// read_steps.cc
void ReadWithoutIndicator(World& world);
void ReadByIsn(World& world);
void ReadInIsnOrder(World& world);
void ReadPhysical(World& world);
void ReadLogical(World& world);
void ReadHistogram(World& world);
void ReleaseSequences(World& world);
void ReadEverything(World& world);

// search_steps.cc
void Find(World& world);
void FindWithBadBuffer(World& world);
void FindCoupled(World& world);
void ContinueList(World& world);
void GetNext(World& world);
void CombineLists(World& world);
void SortList(World& world);

// open_steps.cc
void Open(World& world);
void TakeOverFile(World& world);

// session_steps.cc
std::string EtidOf(int user);
void CheckEtData(World& world, const Reply& reply, int owner);
void Close(World& world);
void EndTransaction(World& world);
void BackOutTransaction(World& world);
void SetSavepoint(World& world);
void BackOutToSavepoint(World& world);
void ReadEtData(World& world);
void Checkpoint(World& world);
void WriteExclusiveCheckpoint(World& world);
void ReadDefinition(World& world);
void PassTime(World& world);
void LearnOfTimeout(World& world);

// database_steps.cc
void CreateDatabase(World& world);
void Restart(World& world);
void TakeSnapshot(World& world);
void DetachAndVerify(World& world);

}  // namespace adamini::simulation
