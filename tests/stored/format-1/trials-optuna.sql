BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('v3.2.0.a');
CREATE TABLE studies (
	study_id INTEGER NOT NULL, 
	study_name VARCHAR(512) NOT NULL, 
	PRIMARY KEY (study_id)
);
INSERT INTO "studies" VALUES(1,'blocks ee377a77a7e17e9b');
CREATE TABLE study_directions (
	study_direction_id INTEGER NOT NULL, 
	direction VARCHAR(8) NOT NULL, 
	study_id INTEGER NOT NULL, 
	objective INTEGER NOT NULL, 
	PRIMARY KEY (study_direction_id), 
	UNIQUE (study_id, objective), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_directions" VALUES(1,'MINIMIZE',1,0);
INSERT INTO "study_directions" VALUES(2,'MINIMIZE',1,1);
INSERT INTO "study_directions" VALUES(3,'MINIMIZE',1,2);
CREATE TABLE study_system_attributes (
	study_system_attribute_id INTEGER NOT NULL, 
	study_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (study_system_attribute_id), 
	UNIQUE (study_id, "key"), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_system_attributes" VALUES(1,1,'study:metric_names','["mass", "aw", "imbalance"]');
CREATE TABLE study_user_attributes (
	study_user_attribute_id INTEGER NOT NULL, 
	study_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (study_user_attribute_id), 
	UNIQUE (study_id, "key"), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_user_attributes" VALUES(1,1,'title','""');
CREATE TABLE trial_heartbeats (
	trial_heartbeat_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	heartbeat DATETIME NOT NULL, 
	PRIMARY KEY (trial_heartbeat_id), 
	UNIQUE (trial_id), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
CREATE TABLE trial_intermediate_values (
	trial_intermediate_value_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	step INTEGER NOT NULL, 
	intermediate_value FLOAT, 
	intermediate_value_type VARCHAR(7) NOT NULL, 
	PRIMARY KEY (trial_intermediate_value_id), 
	UNIQUE (trial_id, step), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
CREATE TABLE trial_params (
	param_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	param_name VARCHAR(512), 
	param_value FLOAT, 
	distribution_json TEXT, 
	PRIMARY KEY (param_id), 
	UNIQUE (trial_id, param_name), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_params" VALUES(1,1,'part of z1',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(2,1,'part of mn',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(3,1,'part of beta',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(4,1,'part of aw',1.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 1}}');
INSERT INTO "trial_params" VALUES(5,1,'part of x1',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(6,1,'part of b',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(7,1,'part of alpha_n',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(8,1,'part of rack',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(9,2,'part of z1',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(10,2,'part of mn',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(11,2,'part of beta',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(12,2,'part of aw',1.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 1}}');
INSERT INTO "trial_params" VALUES(13,2,'part of x1',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(14,2,'part of b',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(15,2,'part of alpha_n',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
INSERT INTO "trial_params" VALUES(16,2,'part of rack',0.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 0, "high": 0}}');
CREATE TABLE trial_system_attributes (
	trial_system_attribute_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (trial_system_attribute_id), 
	UNIQUE (trial_id, "key"), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_system_attributes" VALUES(1,1,'constraints:miss','0.0');
INSERT INTO "trial_system_attributes" VALUES(2,3,'fixed_params','{"part of z1": 0, "part of mn": 0, "part of beta": 0, "part of aw": 0, "part of x1": 0, "part of b": 0, "part of alpha_n": 0, "part of rack": 0}');
INSERT INTO "trial_system_attributes" VALUES(3,2,'constraints:miss','0.0');
CREATE TABLE trial_user_attributes (
	trial_user_attribute_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (trial_user_attribute_id), 
	UNIQUE (trial_id, "key"), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_user_attributes" VALUES(1,1,'gearwright:findings','[{"values": ["10.528566417092897", "134.0", "0.2103998087338543"], "miss": 0.0, "tables": {"front": {"shape": [4, 16], "cells": [10.528566417092897, 134.0, 0.38278937652805495, 10.528566417092897, 31.58569925127869, -1.2051525609092812, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 83.0, 0.5, 36.0, 0.0, 10.531609947487121, 134.0, 0.30973693632621846, 10.531609947487121, 31.594829842461365, -1.2221986767394764, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 82.0, 0.5, 36.0, 0.0, 10.56060483719551, 134.0, 0.3021689405704086, 10.56060483719551, 31.681814511586534, -1.2116566188036135, 134.0, 20.0, 0.0, 12.0, 2.5, 21.0, 83.0, 0.5, 36.0, 0.0, 10.590768912340305, 134.0, 0.2103998087338543, 10.590768912340305, 31.772306737020912, -1.2071781796663128, 134.0, 20.0, 0.0, 10.0, 2.5, 21.0, 83.0, 0.5, 36.0, 0.0]}, "sample": {"shape": [18, 17], "cells": [48.703863448223075, 13.16070802136612, 134.0, 0.40837380105677745, 13.16070802136612, 39.48212406409836, -1.236365715052973, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 83.0, 0.5, 45.0, 0.0, 106.95397815030557, 13.200756046494387, 134.0, 0.34273558001995647, 13.200756046494387, 39.60226813948316, -1.2442987246929251, 134.0, 20.0, 0.0, 12.0, 2.5, 21.0, 83.0, 0.5, 45.0, 0.0, 198.96840188230152, 10.584057167813764, 134.0, 0.34468387956446617, 10.584057167813764, 31.752171503441293, -1.1743635881440062, 134.0, 20.0, 0.0, 10.0, 2.5, 21.0, 85.0, 0.5, 36.0, 0.0, 325.8052884096414, 13.238461140425382, 134.0, 0.2893935045539796, 13.238461140425382, 39.71538342127615, -1.2500597012476882, 134.0, 20.0, 0.0, 10.0, 2.5, 21.0, 83.0, 0.5, 45.0, 0.0, 468.5393578961775, 10.600627393324835, 134.0, 0.2974379855943005, 10.600627393324835, 31.801882179974506, -1.2355568142985711, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 82.0, 0.3, 36.0, 0.0, 486.7887326197709, 10.528566417092897, 134.0, 0.38278937652805495, 10.528566417092897, 31.58569925127869, -1.2051525609092812, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 83.0, 0.5, 36.0, 0.0, 562.2408678907946, 13.250784241656044, 134.0, 0.3216744181921017, 13.250784241656044, 39.752352724968134, -1.2661603424703531, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 82.0, 0.3, 45.0, 0.0, 652.7565535714465, 10.59754454844804, 134.0, 0.37427912027529575, 10.59754454844804, 31.792633645344118, -1.2175189511636135, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 83.0, 0.3, 36.0, 0.0, 712.0541470616904, 10.653748588851368, 134.0, 0.33295395902565034, 10.653748588851368, 31.961245766554104, -1.1845548616146833, 134.0, 20.0, 0.0, 10.0, 2.5, 21.0, 85.0, 0.3, 36.0, 0.0, 837.6948901952029, 10.629995697407479, 134.0, 0.2904510768417515, 10.629995697407479, 31.889987092222434, -1.222469398696295, 134.0, 20.0, 0.0, 12.0, 2.5, 21.0, 83.0, 0.3, 36.0, 0.0, 986.0371261362521, 10.56060483719551, 134.0, 0.3021689405704086, 10.56060483719551, 31.681814511586534, -1.2116566188036135, 134.0, 20.0, 0.0, 12.0, 2.5, 21.0, 83.0, 0.5, 36.0, 0.0, 990.9758301420311, 13.164512434358901, 134.0, 0.3342658408527398, 13.164512434358901, 39.49353730307671, -1.2527344761184067, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 82.0, 0.5, 45.0, 0.0, 1064.693392174635, 13.230071459767204, 134.0, 0.43638164981885874, 13.230071459767204, 39.690214379301615, -1.215511526932202, 134.0, 20.0, 0.0, 10.0, 2.5, 21.0, 85.0, 0.5, 45.0, 0.0, 1083.7755212988338, 10.590768912340305, 134.0, 0.2103998087338543, 10.590768912340305, 31.772306737020912, -1.2071781796663128, 134.0, 20.0, 0.0, 10.0, 2.5, 21.0, 83.0, 0.5, 36.0, 0.0, 1106.770599028989, 10.531609947487121, 134.0, 0.30973693632621846, 10.531609947487121, 31.594829842461365, -1.2221986767394764, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 82.0, 0.5, 36.0, 0.0, 1458.6517916143823, 13.287494621759349, 134.0, 0.3297758076346036, 13.287494621759349, 39.862483865278044, -1.2575389616074393, 134.0, 20.0, 0.0, 12.0, 2.5, 21.0, 83.0, 0.3, 45.0, 0.0, 1593.6439307002595, 13.24693068556005, 134.0, 0.399136226583457, 13.24693068556005, 39.74079205668015, -1.2483263650875267, 134.0, 20.0, 0.0, 14.0, 2.5, 21.0, 83.0, 0.3, 45.0, 0.0, 1738.413446074615, 13.31718573606421, 134.0, 0.42758595073841305, 13.31718573606421, 39.95155720819263, -1.2272198543670934, 134.0, 20.0, 0.0, 10.0, 2.5, 21.0, 85.0, 0.3, 45.0, 0.0]}}, "tallies": {"all": {"rejected": {"common_factor": 48, "x_sum": 120, "range of stiffness: x1 >= x2": 6}, "skipped": 0, "rated": 18, "feasible": 18}}}]');
INSERT INTO "trial_user_attributes" VALUES(2,2,'gearwright:findings','[{"values": ["10.528566417092897", "134.0", "0.2103998087338543"], "miss": 0.0, "tables": {}, "tallies": {}}]');
CREATE TABLE trial_values (
	trial_value_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	objective INTEGER NOT NULL, 
	value FLOAT, 
	value_type VARCHAR(7) NOT NULL, 
	PRIMARY KEY (trial_value_id), 
	UNIQUE (trial_id, objective), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_values" VALUES(1,1,0,1.0528566417092896756e+01,'FINITE');
INSERT INTO "trial_values" VALUES(2,1,1,134.0,'FINITE');
INSERT INTO "trial_values" VALUES(3,1,2,2.10399808733854304376e-01,'FINITE');
INSERT INTO "trial_values" VALUES(4,2,0,1.0528566417092896756e+01,'FINITE');
INSERT INTO "trial_values" VALUES(5,2,1,134.0,'FINITE');
INSERT INTO "trial_values" VALUES(6,2,2,2.10399808733854304376e-01,'FINITE');
CREATE TABLE trials (
	trial_id INTEGER NOT NULL, 
	number INTEGER, 
	study_id INTEGER, 
	state VARCHAR(8) NOT NULL, 
	datetime_start DATETIME, 
	datetime_complete DATETIME, 
	PRIMARY KEY (trial_id), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "trials" VALUES(1,0,1,'COMPLETE','2026-12-23 17:52:12.182458','2026-12-23 17:52:12.494853');
INSERT INTO "trials" VALUES(2,1,1,'COMPLETE','2026-12-23 17:52:12.348931','2026-12-23 17:52:12.555338');
INSERT INTO "trials" VALUES(3,2,1,'WAITING',NULL,NULL);
CREATE TABLE version_info (
	version_info_id INTEGER NOT NULL, 
	schema_version INTEGER, 
	library_version VARCHAR(256), 
	PRIMARY KEY (version_info_id), 
	CHECK (version_info_id=1)
);
INSERT INTO "version_info" VALUES(1,12,'5.1.0');
CREATE UNIQUE INDEX ix_studies_study_name ON studies (study_name);
CREATE INDEX ix_trials_study_id ON trials (study_id);
COMMIT;
